package dev.sidon.framing;

import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntSupplier;

/** What a reader reported, with messages put together again. */
final class Transcript implements FrameReader.Listener {
    final List<String> events = new ArrayList<>();
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();
    private Opcode opcode;

    static List<String> of(Role role, byte[] wire, IntSupplier cuts) throws ProtocolViolation {
        Transcript transcript = new Transcript();
        FrameReader reader = new FrameReader(role, 0);
        for (int at = 0; at < wire.length; ) {
            int size = Math.min(cuts.getAsInt(), wire.length - at);
            ByteBuffer input = ByteBuffer.allocate(size).put(wire, at, size).flip();
            while (input.hasRemaining()) {
                reader.step(input, transcript);
            }
            at += size;
        }
        return transcript.events;
    }

    static String event(Opcode opcode, byte[] payload) {
        return opcode + " " + HexFormat.of().formatHex(payload);
    }

    @Override
    public void onAnnounced(Opcode announced, long length) {}

    @Override
    public void onData(Frame piece) {
        opcode = piece.startsMessage() ? piece.opcode() : opcode;
        message.writeBytes(bytesOf(piece.payload()));
        if (piece.last()) {
            events.add(event(opcode, message.toByteArray()));
            message.reset();
        }
    }

    @Override
    public void onPing(ByteBuffer payload) {
        events.add(event(Opcode.PING, bytesOf(payload)));
    }

    @Override
    public void onPong(ByteBuffer payload) {
        events.add(event(Opcode.PONG, bytesOf(payload)));
    }

    @Override
    public void onClose(CloseStatus status) {
        events.add("CLOSE " + status.code() + " " + status.reason());
    }

    private static byte[] bytesOf(ByteBuffer payload) {
        byte[] bytes = new byte[payload.remaining()];
        payload.get(bytes);
        return bytes;
    }
}
