package dev.sidon.itests.clientbenchmark;

import java.net.URI;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.client.WebSocketClient;

/** Jetty's own API. */
public final class JettyLink extends Session.Listener.AbstractAutoDemanding implements Link {
    private final IntConsumer received;

    private JettyLink(IntConsumer received) {
        this.received = received;
    }

    static Link connect(URI uri, IntConsumer received) throws Exception {
        WebSocketClient client = new WebSocketClient();
        client.start();
        JettyLink link = new JettyLink(received);
        client.connect(link, uri).get();
        return link;
    }

    @Override
    public void onWebSocketText(String text) {
        received.accept(text.length());
    }

    @Override
    public void onWebSocketBinary(ByteBuffer bytes, Callback callback) {
        received.accept(bytes.remaining());
        callback.succeed();
    }

    @Override
    public void send(String text) {
        getSession().sendText(text, Callback.NOOP);
    }

    @Override
    public void send(byte[] bytes) {
        getSession().sendBinary(ByteBuffer.wrap(bytes), Callback.NOOP);
    }
}
