package dev.sidon.itests.osgi.components;

import dev.sidon.whiteboard.EndpointPath;
import dev.sidon.whiteboard.ServerTarget;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.service.component.annotations.Component;

@Component(service = Shared.class)
@WebSocketEndpoint
@EndpointPath("/shared")
@ServerTarget("(name=default)")
@ServerEndpoint("/overridden")
public class Shared {
    private final AtomicInteger messages = new AtomicInteger();

    @OnMessage
    public String text(String message, Session session) {
        return session.getUserProperties().getOrDefault("tag", "untagged") + " " + messages.incrementAndGet();
    }
}
