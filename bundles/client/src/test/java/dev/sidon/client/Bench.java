package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sidon.client.http.HandshakeException;
import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A client, an endpoint and scripted servers, all closed after the test. */
final class Bench implements AfterEachCallback {
    final SidonClient client = new SidonClient();
    final Recorder endpoint = new Recorder();
    ClientEndpointConfig config = ClientEndpointConfig.Builder.create().build();
    private final List<ScriptedServer> servers = new ArrayList<>();

    ScriptedServer serve(ScriptedServer.Script script) throws IOException {
        return serve(InetAddress.getByName("127.0.0.1"), script);
    }

    ScriptedServer serve(InetAddress address, ScriptedServer.Script script) throws IOException {
        ScriptedServer server = new ScriptedServer(address, script);
        servers.add(server);
        return server;
    }

    Session connect(URI uri) throws DeploymentException, IOException {
        return client.connectToServer(endpoint, config, uri);
    }

    Session connect(URI uri, Consumer<ConnectOptions> options) throws DeploymentException, IOException {
        return client.with(options).connectToServer(endpoint, config, uri);
    }

    CompletableFuture<Session> connectAsync(URI uri, Consumer<ConnectOptions> options) {
        return client.with(options).connectAsync(endpoint, config, uri);
    }

    HandshakeException refusal(URI uri, Consumer<ConnectOptions> options) {
        DeploymentException thrown = catchThrowableOfType(DeploymentException.class, () -> connect(uri, options));
        assertThat(thrown).hasCauseInstanceOf(HandshakeException.class);
        return (HandshakeException) thrown.getCause();
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        for (ScriptedServer server : servers) {
            server.close();
        }
        client.close();
    }
}
