package dev.sidon.server;

import jakarta.websocket.DeploymentException;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.Map;

/** What a hosted server does for {@link jakarta.websocket.server.ServerContainer#upgradeHttpToWebSocket}. */
@FunctionalInterface
public interface HttpUpgrader {
    void upgrade(
            SidonServer server,
            Object request,
            Object response,
            ServerEndpointConfig config,
            Map<String, String> pathParameters)
            throws IOException, DeploymentException;

    /** Hears of each endpoint that {@code addEndpoint} refused, since that may have to halt the whole application. */
    default void onRefused(DeploymentException refusal) {}
}
