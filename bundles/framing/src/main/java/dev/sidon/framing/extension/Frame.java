package dev.sidon.framing.extension;

import java.nio.ByteBuffer;

/**
 * A frame, unmasked. An incoming frame that arrives in pieces is seen as several: the first has its opcode and
 * reserved bits, the others are continuations.
 *
 * @param reservedBits any of {@link #RSV1}, {@link #RSV2} and {@link #RSV3}
 * @param payload from its position to its limit; borrowed for the call that it is passed to
 * @param last whether the frame ends its message
 */
public record Frame(Opcode opcode, int reservedBits, ByteBuffer payload, boolean last) {
    public static final int RSV1 = 0x40;
    public static final int RSV2 = 0x20;
    public static final int RSV3 = 0x10;

    /** A whole message in one frame. */
    public static Frame whole(Opcode opcode, ByteBuffer payload) {
        return new Frame(opcode, 0, payload, true);
    }

    public boolean startsMessage() {
        return opcode != Opcode.CONTINUATION;
    }
}
