package dev.sidon.itests.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Relays one connection, and tells which extension was agreed and how many bytes went each way. */
final class Wiretap implements AutoCloseable {
    private static final Pattern EXTENSIONS = Pattern.compile("(?im)^Sec-WebSocket-Extensions: *(.*)$");

    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicLong fromClient = new AtomicLong();
    private final AtomicLong fromServer = new AtomicLong();
    private volatile String response = "";

    /** Takes an offer to put in place of the client's, for clients that cannot be told to make it; else null. */
    Wiretap(int serverPort, String offer) throws IOException {
        var unused = threads.submit(() -> {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            sockets.addAll(List.of(client, server));
            threads.execute(() -> relay(server, client, fromServer, head -> response = head));
            relay(client, server, fromClient, head -> offer == null ? head : withOffer(head, offer));
            return null;
        });
    }

    URI uri(String path) {
        return URI.create("ws://127.0.0.1:" + listener.getLocalPort() + path);
    }

    /** The name and the parameters in the server's answer. */
    List<String> agreed() {
        Matcher header = EXTENSIONS.matcher(response);
        return header.find() ? List.of(header.group(1).split(" *; *")) : List.of();
    }

    long fromClient() {
        return fromClient.get();
    }

    long fromServer() {
        return fromServer.get();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdown();
    }

    private static String withOffer(String head, String offer) {
        return EXTENSIONS.matcher(head).replaceFirst("Sec-WebSocket-Extensions: " + offer);
    }

    private static void relay(Socket from, Socket to, AtomicLong count, UnaryOperator<String> onHead) {
        try {
            to.setTcpNoDelay(true);
            InputStream input = from.getInputStream();
            to.getOutputStream().write(onHead.apply(readHead(input)).getBytes(ISO_8859_1));
            byte[] buffer = new byte[65536];
            for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
                count.addAndGet(read);
                to.getOutputStream().write(buffer, 0, read);
            }
            to.shutdownOutput();
        } catch (IOException closed) {
            // A test that needed more from this connection fails by itself.
        }
    }

    private static String readHead(InputStream input) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int next = input.read();
            if (next < 0) {
                throw new EOFException();
            }
            head.append((char) next);
        }
        return head.toString();
    }
}
