package dev.sidon.itests.support;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection of the JDK's own client. What arrives reads as text, {@code bytes 01ff} or {@code close 1001}. */
public final class JdkPeer implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 30;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private final WebSocket socket;

    public JdkPeer(URI endpoint) {
        socket = CLIENT.newWebSocketBuilder()
                .buildAsync(endpoint, new Listener())
                .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    /** Asks over a new connection. Returns the answer, or else why there is none, such as {@code HTTP 404}. */
    public static String askOnce(URI endpoint, String question) throws InterruptedException {
        try (JdkPeer peer = new JdkPeer(endpoint)) {
            return peer.ask(question);
        } catch (CompletionException e) {
            return e.getCause() instanceof WebSocketHandshakeException refusal
                    ? "HTTP " + refusal.getResponse().statusCode()
                    : "failure " + e.getCause();
        }
    }

    public void tell(String text) {
        socket.sendText(text, true).join();
    }

    public String ask(String text) throws InterruptedException {
        tell(text);
        return next();
    }

    public String ask(byte[] bytes) throws InterruptedException {
        socket.sendBinary(ByteBuffer.wrap(bytes), true).join();
        return next();
    }

    public String next() throws InterruptedException {
        return Objects.requireNonNull(events.poll(PATIENCE_SECONDS, TimeUnit.SECONDS), "Nothing arrived");
    }

    @Override
    public void close() {
        socket.abort();
    }

    private final class Listener implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket source, CharSequence part, boolean last) {
            return onPart(source, part, "", last);
        }

        @Override
        public @Nullable CompletionStage<?> onBinary(WebSocket source, ByteBuffer part, boolean last) {
            byte[] bytes = new byte[part.remaining()];
            part.get(bytes);
            return onPart(source, HexFormat.of().formatHex(bytes), "bytes ", last);
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket source, int code, String reason) {
            events.add("close " + code);
            return null;
        }

        @Override
        public void onError(WebSocket source, Throwable problem) {
            events.add("failure " + problem);
        }

        private @Nullable CompletionStage<?> onPart(WebSocket source, CharSequence part, String prefix, boolean last) {
            text.append(part);
            if (last) {
                events.add(prefix + text);
                text.setLength(0);
            }
            source.request(1);
            return null;
        }
    }
}
