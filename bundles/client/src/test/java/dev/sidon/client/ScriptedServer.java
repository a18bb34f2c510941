package dev.sidon.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.framing.http.HeadReader;
import dev.sidon.framing.http.OpeningHandshake;
import dev.sidon.framing.http.RequestHead;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on a plain socket that says exactly what a test tells it to, right or wrong. */
final class ScriptedServer implements AutoCloseable {
    interface Script {
        void play(Call call) throws IOException;
    }

    final List<Call> calls = new CopyOnWriteArrayList<>();
    private final ServerSocket listener;
    private final Script script;

    ScriptedServer(InetAddress address, Script script) throws IOException {
        this.listener = new ServerSocket(0, 200, address);
        this.script = script;
        inBackground(this::acceptAll);
    }

    int port() {
        return listener.getLocalPort();
    }

    URI uri(String path) {
        return URI.create("ws://127.0.0.1:" + port() + path);
    }

    /** The first value of a header in each request so far. */
    List<String> sent(String header) {
        return calls.stream().map(call -> call.header(header)).toList();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Call call : calls) {
            call.socket.close();
        }
    }

    private void acceptAll() {
        try {
            while (true) {
                Socket socket = listener.accept();
                inBackground(() -> serve(socket));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            Call call = new Call(socket);
            synchronized (calls) {
                call.number = calls.size() + 1;
                calls.add(call);
            }
            try {
                script.play(call);
                call.in.transferTo(OutputStream.nullOutputStream());
            } finally {
                call.ended = true;
            }
        } catch (IOException gone) {
            // Tests judge by what the client saw.
        }
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "scripted-server");
        thread.setDaemon(true);
        thread.start();
    }

    /** One connection, with its request already read. */
    static final class Call {
        final Socket socket;
        final RequestHead request;
        final List<Integer> maskingKeys = new CopyOnWriteArrayList<>();
        final List<Integer> closeCodes = new CopyOnWriteArrayList<>();
        private final DataInputStream in;
        volatile int number;
        volatile boolean ended;

        Call(Socket socket) throws IOException {
            this.socket = socket;
            socket.setTcpNoDelay(true);
            in = new DataInputStream(socket.getInputStream());
            HeadReader reader = new HeadReader(65536);
            List<String> lines = null;
            while (lines == null) {
                lines = reader.read(ByteBuffer.wrap(new byte[] {in.readByte()}));
            }
            request = RequestHead.parse(lines);
        }

        String header(String name) {
            return request.headers().first(name);
        }

        void write(String bytes) throws IOException {
            socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
        }

        void refuse(int status, String... headers) throws IOException {
            write("HTTP/1.1 " + status + " Scripted\r\nContent-Length: 0\r\n" + end(headers));
        }

        /** A correct 101. */
        String upgrade(String... headers) {
            try {
                String accept =
                        OpeningHandshake.accept("GET", request.headers()).first(OpeningHandshake.ACCEPT);
                return "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                        + "Sec-WebSocket-Accept: " + accept + "\r\n" + end(headers);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        void accept(String... headers) throws IOException {
            write(upgrade(headers));
            echo();
        }

        /** Returns short frames as they came, a close frame too, and then hangs up. */
        void echo() throws IOException {
            while (true) {
                int first = in.readUnsignedByte();
                byte[] payload = new byte[in.readUnsignedByte() & 0x7F];
                int key = in.readInt();
                maskingKeys.add(key);
                in.readFully(payload);
                for (int i = 0; i < payload.length; i++) {
                    payload[i] ^= (byte) (key >>> (24 - 8 * (i % 4)));
                }
                write(frame(first == 0x89 ? 0x8A : first, payload));
                if (first == 0x88) {
                    closeCodes.add(
                            payload.length < 2 ? 1005 : ByteBuffer.wrap(payload).getShort() & 0xFFFF);
                    socket.close();
                    return;
                }
            }
        }

        static String text(String message) {
            return frame(0x81, message.getBytes(UTF_8));
        }

        private static String frame(int first, byte[] payload) {
            return "" + (char) first + (char) payload.length + new String(payload, ISO_8859_1);
        }

        private static String end(String... headers) {
            return headers.length == 0 ? "\r\n" : String.join("\r\n", headers) + "\r\n\r\n";
        }
    }
}
