package dev.sidon.transport.servlet.apps;

import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerApplicationConfig;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.Set;
import java.util.stream.Collectors;

/** An application whose two configurations choose among its endpoints. */
public final class Chosen {
    private Chosen() {}

    @ServerEndpoint("/wanted")
    public static class Wanted {}

    @ServerEndpoint("/unwanted")
    public static class Unwanted {}

    public abstract static class Base extends Endpoint {}

    public static class Programmed extends Base {
        @Override
        public void onOpen(Session session, EndpointConfig config) {}
    }

    public static class OfAnnotated implements ServerApplicationConfig {
        @Override
        public Set<ServerEndpointConfig> getEndpointConfigs(Set<Class<? extends Endpoint>> scanned) {
            scanned.clear();
            return Set.of();
        }

        @Override
        public Set<Class<?>> getAnnotatedEndpointClasses(Set<Class<?>> scanned) {
            scanned.remove(Unwanted.class);
            return scanned;
        }
    }

    public static class OfProgrammed implements ServerApplicationConfig {
        @Override
        public Set<ServerEndpointConfig> getEndpointConfigs(Set<Class<? extends Endpoint>> scanned) {
            return scanned.stream()
                    .map(type -> ServerEndpointConfig.Builder.create(type, "/" + type.getSimpleName())
                            .build())
                    .collect(Collectors.toSet());
        }

        @Override
        public Set<Class<?>> getAnnotatedEndpointClasses(Set<Class<?>> scanned) {
            return null;
        }
    }
}
