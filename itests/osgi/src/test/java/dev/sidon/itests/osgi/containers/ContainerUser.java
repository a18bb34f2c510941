package dev.sidon.itests.osgi.containers;

import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnMessage;
import jakarta.websocket.WebSocketContainer;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.net.URI;
import java.util.function.Function;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Adds an endpoint, and opens a session through each container service for every URI that it is given. */
@Component(immediate = true)
public class ContainerUser implements Function<URI, String> {
    @ServerEndpoint("/added")
    public static class Added {
        @OnMessage
        public String text(String message) {
            return "added";
        }
    }

    @ClientEndpoint
    public static class Silent {}

    private final ServerContainer server;
    private final WebSocketContainer client;

    @Activate
    public ContainerUser(@Reference ServerContainer server, @Reference WebSocketContainer client)
            throws DeploymentException {
        this.server = server;
        this.client = client;
        server.addEndpoint(Added.class);
        server.addEndpoint(
                ServerEndpointConfig.Builder.create(Added.class, "/configured").build());
    }

    @Override
    public String apply(URI uri) {
        try {
            server.connectToServer(Silent.class, uri);
            client.connectToServer(Silent.class, uri);
            server.addEndpoint(ServerEndpointConfig.Builder.create(Added.class, uri.getPath())
                    .build());
            return "added twice";
        } catch (IOException | DeploymentException e) {
            return e.getMessage();
        }
    }
}
