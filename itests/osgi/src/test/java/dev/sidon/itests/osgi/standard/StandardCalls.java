package dev.sidon.itests.osgi.standard;

import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.ContainerProvider;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.WebSocketContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** Uses the API's static entry points when it starts, on a thread whose context class loader sees nothing. */
public class StandardCalls implements BundleActivator {
    @ClientEndpoint
    public static class Asker {
        private final CompletableFuture<String> answer = new CompletableFuture<>();

        @OnMessage
        public void text(String message) {
            answer.complete(message);
        }
    }

    @Override
    public void start(BundleContext context) throws Exception {
        FutureTask<WebSocketContainer> calls = new FutureTask<>(() -> {
            ServerEndpointConfig.Builder.create(Asker.class, "/any")
                    .build()
                    .getConfigurator()
                    .checkOrigin("any");
            new ServerEndpointConfig.Configurator().getNegotiatedSubprotocol(List.of("a"), List.of("a"));
            return ContainerProvider.getWebSocketContainer();
        });
        Thread thread = new Thread(calls);
        thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
        thread.start();
        WebSocketContainer container = calls.get();
        Function<URI, String> ask = uri -> ask(container, uri);
        context.registerService(Function.class.getName(), ask, null);
    }

    private static String ask(WebSocketContainer container, URI uri) {
        Asker asker = new Asker();
        try (Session session = container.connectToServer(asker, uri)) {
            session.getBasicRemote().sendText("by the standard API");
            return asker.answer.join();
        } catch (IOException | DeploymentException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void stop(BundleContext context) {}
}
