package dev.sidon.itests.interop;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.PongMessage;
import jakarta.websocket.Session;
import jakarta.websocket.WebSocketContainer;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A client endpoint that queues its messages and, last, its close reason. */
final class Inbox extends Endpoint {
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    private Session session;

    static Inbox connect(WebSocketContainer client, URI uri, ClientEndpointConfig.Builder config) throws Exception {
        Inbox inbox = new Inbox();
        inbox.session = client.connectToServer(inbox, config.build(), uri);
        return inbox;
    }

    @Override
    public void onOpen(Session opened, EndpointConfig config) {
        opened.addMessageHandler(String.class, events::add);
        opened.addMessageHandler(byte[].class, events::add);
        opened.addMessageHandler(PongMessage.class, events::add);
    }

    @Override
    public void onClose(Session closed, CloseReason reason) {
        events.add(reason);
    }

    Session session() {
        return session;
    }

    <T> T next(Class<T> type) throws InterruptedException {
        Object event = events.poll(20, TimeUnit.SECONDS);
        assertThat(event).isInstanceOf(type);
        return type.cast(event);
    }

    String echo(String message) throws Exception {
        session.getBasicRemote().sendText(message);
        return next(String.class);
    }
}
