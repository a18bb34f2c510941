package dev.sidon.itests.osgi.relay;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.whiteboard.HandoverTimeout;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Answers with the message and with how many its session has had, which only the session remembers. */
@Component(service = Relay.class, scope = ServiceScope.PROTOTYPE)
@WebSocketEndpoint
@HandoverTimeout("60s")
@ServerEndpoint("/relay")
public class Relay {
    private boolean handedOver;

    @OnOpen
    public void open(Session session) {
        handedOver = ((SidonSession) session).isHandedOver();
        session.getUserProperties().put("pins the class loader", this);
    }

    @OnMessage
    public String text(String message, Session session) {
        if (message.equals("handed over?")) {
            return String.valueOf(handedOver);
        }
        Object count = session.getUserProperties().merge("count", 1, (sum, one) -> (Integer) sum + 1);
        return message + " " + count;
    }
}
