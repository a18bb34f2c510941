package dev.sidon.itests.clientbenchmark;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The JDK's client allows one send at a time. It delivers messages in pieces, which are counted and not joined. */
final class JdkLink implements Link {
    private CompletableFuture<WebSocket> idle;

    private JdkLink(WebSocket socket) {
        idle = CompletableFuture.completedFuture(socket);
    }

    static Link connect(URI uri, IntConsumer received) {
        WebSocket.Listener listener = new WebSocket.Listener() {
            private int size;

            @Override
            public void onOpen(WebSocket socket) {
                socket.request(Long.MAX_VALUE);
            }

            @Override
            public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
                count(text.length(), last);
                return null;
            }

            @Override
            public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
                count(bytes.remaining(), last);
                return null;
            }

            private void count(int piece, boolean last) {
                size += piece;
                if (last) {
                    received.accept(size);
                    size = 0;
                }
            }
        };
        return new JdkLink(HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(uri, listener)
                .join());
    }

    @Override
    public synchronized void send(String text) {
        idle = idle.thenCompose(socket -> socket.sendText(text, true));
    }

    @Override
    public synchronized void send(byte[] bytes) {
        idle = idle.thenCompose(socket -> socket.sendBinary(ByteBuffer.wrap(bytes), true));
    }
}
