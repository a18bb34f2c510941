package dev.sidon.itests.server;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sidon.client.Connector;
import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A session of Sidon's client, with what it has received. */
@ClientEndpoint
public final class Asker {
    private final BlockingQueue<String> texts = new LinkedBlockingQueue<>();
    Session session;

    static Asker connect(Connector client, URI uri) throws Exception {
        Asker asker = new Asker();
        asker.session = client.connectToServer(asker, uri);
        return asker;
    }

    @OnMessage
    public void take(String text) {
        texts.add(text);
    }

    String ask(String question) throws Exception {
        session.getBasicRemote().sendText(question);
        return texts.poll(20, SECONDS);
    }
}
