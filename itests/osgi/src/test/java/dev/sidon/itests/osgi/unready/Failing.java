package dev.sidon.itests.osgi.unready;

import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.server.ServerEndpoint;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

@Component(service = Failing.class)
@WebSocketEndpoint
@ServerEndpoint("/failing")
public class Failing {
    @Activate
    void activate() {
        throw new IllegalStateException("no database");
    }
}
