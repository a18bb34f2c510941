package dev.sidon.examples.broadcast;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import org.osgi.service.component.annotations.Component;

/** Sends each text message to all sessions, the sender's too. It keeps no state, so one instance serves them all. */
@Component(service = Broadcast.class)
@WebSocketEndpoint
@ServerEndpoint("/examples/broadcast")
public class Broadcast {
    @OnMessage
    public void text(String message, Session session) {
        // The frame is encoded once, and a slow reader holds up nobody.
        ((SidonSession) session).broadcast(message);
    }
}
