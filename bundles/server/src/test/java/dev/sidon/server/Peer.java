package dev.sidon.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** A client on a bare socket, which shares no code with Sidon and can send what a library would not. */
final class Peer implements AutoCloseable {
    static final int CONTINUATION = 0;
    static final int TEXT = 1;
    static final int BINARY = 2;
    static final int CLOSE = 8;
    static final int PING = 9;
    static final int PONG = 10;
    static final int FIN = 0x80;
    static final int RSV1 = 0x40;

    /** The first byte of a frame, and its payload. */
    record Received(int head, ByteBuffer payload) {
        String text() {
            return UTF_8.decode(payload.duplicate()).toString();
        }
    }

    final Socket socket;
    final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    int status;
    private final DataInputStream input;

    Peer(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(15_000);
        socket.setTcpNoDelay(true);
        input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    static String request(String target, String... extraLines) {
        return "GET " + target + " HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                + "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\nSec-WebSocket-Version: 13\r\n"
                + String.join("\r\n", extraLines) + (extraLines.length == 0 ? "\r\n" : "\r\n\r\n");
    }

    static byte[] frame(int head, byte[] payload) {
        ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) head);
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else if (payload.length < 65536) {
            frame.put((byte) 0xFE).putShort((short) payload.length);
        } else {
            frame.put((byte) 0xFF).putLong(payload.length);
        }
        frame.putInt(0x55555555);
        for (byte b : payload) {
            frame.put((byte) (b ^ 0x55));
        }
        return Arrays.copyOf(frame.array(), frame.position());
    }

    /** In one write, so that the server reads them together. */
    Peer write(byte[]... parts) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        all.writeTo(socket.getOutputStream());
        return this;
    }

    Peer write(String latin1) throws IOException {
        return write(latin1.getBytes(ISO_8859_1));
    }

    Peer send(int head, String payload) throws IOException {
        return write(frame(head, payload.getBytes(UTF_8)));
    }

    Peer send(String... messages) throws IOException {
        return write(Arrays.stream(messages)
                .map(each -> frame(FIN | TEXT, each.getBytes(UTF_8)))
                .toArray(byte[][]::new));
    }

    String ask(String message) throws IOException {
        return send(message).text();
    }

    Peer readResponse() throws IOException {
        status = Integer.parseInt(line().substring(9, 12));
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] field = line.split(": ", 2);
            headers.put(field[0], field[1]);
        }
        return this;
    }

    /** Everything up to a clean end of the connection. */
    String rest() throws IOException {
        return new String(input.readAllBytes(), UTF_8);
    }

    Received next() throws IOException {
        int head = input.readUnsignedByte();
        int code = input.readUnsignedByte();
        byte[] payload = new byte[code < 126 ? code : code == 126 ? input.readUnsignedShort() : (int) input.readLong()];
        input.readFully(payload);
        return new Received(head, ByteBuffer.wrap(payload));
    }

    Received next(int head) throws IOException {
        Received frame = next();
        assertThat(frame.head()).as("the head of %s", frame.text()).isEqualTo(head);
        return frame;
    }

    String text() throws IOException {
        return next(FIN | TEXT).text();
    }

    int closeCode() throws IOException {
        return next(FIN | CLOSE).payload().getShort();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = input.readUnsignedByte(); c != '\n'; c = input.readUnsignedByte()) {
            line.append((char) c);
        }
        return line.toString().strip();
    }
}
