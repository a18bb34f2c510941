package dev.sidon.framing;

import static dev.sidon.framing.Layout.FIN;
import static dev.sidon.framing.Layout.LENGTH_IN_16_BITS;
import static dev.sidon.framing.Layout.LENGTH_IN_64_BITS;
import static dev.sidon.framing.Layout.MASKED;
import static dev.sidon.framing.Layout.MAX_SHORT_LENGTH;

import dev.sidon.framing.extension.Frame;
import java.nio.ByteBuffer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Turns frames into bytes. As thread-safe as its source of masking keys. */
public final class FrameWriter {
    public static final int MAX_CONTROL_PAYLOAD = MAX_SHORT_LENGTH;
    public static final FrameWriter SERVER = new FrameWriter(null);

    private final @Nullable IntSupplier maskKeys;

    private FrameWriter(@Nullable IntSupplier maskKeys) {
        this.maskKeys = maskKeys;
    }

    public static FrameWriter client(IntSupplier maskKeys) {
        return new FrameWriter(maskKeys);
    }

    public Role role() {
        return maskKeys == null ? Role.SERVER : Role.CLIENT;
    }

    public int sizeOf(Frame frame) {
        int length = frame.payload().remaining();
        int lengthBytes = length <= MAX_SHORT_LENGTH ? 0 : length <= 0xFFFF ? Short.BYTES : Long.BYTES;
        return Math.addExact(length, 2 + lengthBytes + (maskKeys == null ? 0 : Integer.BYTES));
    }

    /** Writes to a big-endian buffer with {@link #sizeOf} bytes of room. The payload's position stays. */
    public void write(Frame frame, ByteBuffer target) {
        ByteBuffer payload = frame.payload();
        int length = payload.remaining();
        int masked = maskKeys == null ? 0 : MASKED;
        target.put((byte) ((frame.last() ? FIN : 0)
                | frame.reservedBits()
                | frame.opcode().code()));
        if (length <= MAX_SHORT_LENGTH) {
            target.put((byte) (masked | length));
        } else if (length <= 0xFFFF) {
            target.put((byte) (masked | LENGTH_IN_16_BITS)).putShort((short) length);
        } else {
            target.put((byte) (masked | LENGTH_IN_64_BITS)).putLong(length);
        }
        if (maskKeys == null) {
            append(payload, target);
        } else {
            int key = maskKeys.getAsInt();
            append(payload, target.putInt(key));
            Mask.apply(target, target.position() - length, target.position(), key);
        }
    }

    public byte[] toBytes(Frame frame) {
        byte[] bytes = new byte[sizeOf(frame)];
        write(frame, ByteBuffer.wrap(bytes));
        return bytes;
    }

    private static void append(ByteBuffer payload, ByteBuffer target) {
        int at = target.position();
        target.put(at, payload, payload.position(), payload.remaining()).position(at + payload.remaining());
    }
}
