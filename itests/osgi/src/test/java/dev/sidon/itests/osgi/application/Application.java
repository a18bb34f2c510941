package dev.sidon.itests.osgi.application;

import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerApplicationConfig;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.Set;
import java.util.stream.Collectors;

public class Application implements ServerApplicationConfig {
    @ServerEndpoint("/chosen")
    public static class Chosen {
        @OnMessage
        public String text(String message) {
            return "chosen";
        }
    }

    @ServerEndpoint("/passed-over")
    public static class PassedOver {}

    public static class Programmatic extends Endpoint {
        @Override
        public void onOpen(Session session, EndpointConfig config) {
            session.addMessageHandler(
                    String.class, text -> session.getAsyncRemote().sendText("programmatic", result -> {}));
        }
    }

    @Override
    public Set<ServerEndpointConfig> getEndpointConfigs(Set<Class<? extends Endpoint>> scanned) {
        return scanned.stream()
                .map(type -> ServerEndpointConfig.Builder.create(type, "/" + type.getSimpleName())
                        .build())
                .collect(Collectors.toSet());
    }

    @Override
    public Set<Class<?>> getAnnotatedEndpointClasses(Set<Class<?>> scanned) {
        return scanned.stream().filter(type -> type != PassedOver.class).collect(Collectors.toSet());
    }
}
