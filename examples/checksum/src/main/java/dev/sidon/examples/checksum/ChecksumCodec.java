package dev.sidon.examples.checksum;

import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameCodec;
import dev.sidon.framing.extension.FrameSink;
import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The sums of one connection. The two directions share nothing, as they may run at once. */
final class ChecksumCodec implements FrameCodec {
    private static final int TRAILER = Integer.BYTES;

    private final CRC32 sent = new CRC32();
    private final CRC32 received = new CRC32();

    /** The last bytes so far. A message may be cut anywhere, so only its end shows whether they are the trailer. */
    private final ByteBuffer heldBack = ByteBuffer.allocate(TRAILER);

    @Override
    public Frame encode(Frame frame) {
        int bits = frame.startsMessage() ? frame.reservedBits() | Frame.RSV2 : frame.reservedBits();
        ByteBuffer payload = frame.payload();
        sent.update(payload.duplicate());
        if (frame.last()) {
            payload = ByteBuffer.allocate(payload.remaining() + TRAILER)
                    .put(payload)
                    .putInt((int) sent.getValue())
                    .flip();
            sent.reset();
        }
        return new Frame(frame.opcode(), bits, payload, frame.last());
    }

    @Override
    public void decode(Frame frame, FrameSink next) throws ProtocolViolation {
        if (frame.startsMessage() && (frame.reservedBits() & Frame.RSV2) == 0) {
            throw ProtocolViolation.malformed("x-crc32 was agreed, but a message has no checksum");
        }
        ByteBuffer bytes = ByteBuffer.allocate(
                        heldBack.position() + frame.payload().remaining())
                .put(heldBack.flip())
                .put(frame.payload())
                .flip();
        int length = Math.max(0, bytes.remaining() - TRAILER);
        ByteBuffer content = bytes.slice(0, length);
        heldBack.clear().put(bytes.position(length));
        received.update(content.duplicate());
        if (frame.last()) {
            if (heldBack.hasRemaining() || heldBack.getInt(0) != (int) received.getValue()) {
                throw ProtocolViolation.badPayload("the message does not match its CRC-32");
            }
            heldBack.clear();
            received.reset();
        }
        next.accept(new Frame(frame.opcode(), frame.reservedBits() & ~Frame.RSV2, content, frame.last()));
    }
}
