package dev.sidon.transport.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;

/** The JDK's client. It reads only while a test waits for a message. */
final class Peer implements WebSocket.Listener, AutoCloseable {
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private final StringBuilder parts = new StringBuilder();
    private WebSocket socket;

    /** Takes the names and values of further headers by turns. */
    static Peer connect(URI uri, String... headers) throws Exception {
        WebSocket.Builder builder = HTTP.newWebSocketBuilder();
        for (int i = 0; i < headers.length; i += 2) {
            builder.header(headers[i], headers[i + 1]);
        }
        Peer peer = new Peer();
        peer.socket = builder.buildAsync(uri, peer).get(20, SECONDS);
        return peer;
    }

    static int statusOf(URI uri, String... headers) throws Exception {
        try {
            connect(uri, headers).close();
            return 101;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof WebSocketHandshakeException refusal) {
                return refusal.getResponse().statusCode();
            }
            throw e;
        }
    }

    WebSocket socket() {
        return socket;
    }

    void send(String text) {
        socket.sendText(text, true).join();
    }

    /** The next message, or "closed" and the code. */
    String next() throws InterruptedException {
        socket.request(1);
        return events.poll(20, SECONDS);
    }

    String ask(String text) throws InterruptedException {
        send(text);
        return next();
    }

    @Override
    public void close() {
        socket.abort();
    }

    @Override
    public void onOpen(WebSocket opened) {}

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        parts.append(part);
        if (last) {
            events.add(parts.toString());
            parts.setLength(0);
        } else {
            from.request(1);
        }
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
        events.add("closed " + code);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable failure) {
        events.add(failure.toString());
    }
}
