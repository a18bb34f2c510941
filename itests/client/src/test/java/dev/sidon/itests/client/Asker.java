package dev.sidon.itests.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sidon.client.ConnectOptions;
import dev.sidon.client.SidonClient;
import dev.sidon.client.http.HandshakeException;
import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Sends a message and waits for the answer. */
@ClientEndpoint
public final class Asker {
    private final BlockingQueue<Object> answers = new LinkedBlockingQueue<>();

    @OnMessage
    public void text(String text) {
        answers.add(text);
    }

    @OnMessage
    public void binary(byte[] bytes) {
        answers.add(bytes);
    }

    Object next() throws InterruptedException {
        return answers.poll(20, TimeUnit.SECONDS);
    }

    static Object ask(URI uri, String question, Consumer<ConnectOptions> options)
            throws DeploymentException, IOException, InterruptedException {
        Asker asker = new Asker();
        try (SidonClient client = SidonClient.builder().options(options).build();
                Session session = client.connectToServer(asker, uri)) {
            session.getBasicRemote().sendText(question);
            return asker.next();
        }
    }

    static HandshakeException refusal(URI uri, Consumer<ConnectOptions> options) {
        DeploymentException thrown = catchThrowableOfType(DeploymentException.class, () -> ask(uri, "", options));
        assertThat(thrown).hasCauseInstanceOf(HandshakeException.class);
        return (HandshakeException) thrown.getCause();
    }
}
