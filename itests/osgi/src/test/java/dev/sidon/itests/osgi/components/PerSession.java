package dev.sidon.itests.osgi.components;

import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

@Component(service = PerSession.class, scope = ServiceScope.PROTOTYPE)
@WebSocketEndpoint
@ServerEndpoint("/per-session")
public class PerSession {
    private final AtomicInteger census;
    private int messages;

    @Activate
    public PerSession(@Reference AtomicInteger census) {
        this.census = census;
        census.incrementAndGet();
    }

    @OnMessage
    public String text(String message) {
        return "message " + ++messages;
    }

    @Deactivate
    void deactivate() {
        census.decrementAndGet();
    }
}
