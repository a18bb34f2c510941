package dev.sidon.itests.osgi.services;

import jakarta.websocket.server.ServerEndpointConfig;
import java.util.function.Supplier;

public class NamedConfig implements Supplier<ServerEndpointConfig> {
    private final String path;

    public NamedConfig(String path) {
        this.path = path;
    }

    @Override
    public ServerEndpointConfig get() {
        return ServerEndpointConfig.Builder.create(Named.class, path).build();
    }
}
