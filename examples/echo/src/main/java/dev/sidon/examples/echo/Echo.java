package dev.sidon.examples.echo;

import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Sends each message back. At prototype scope every session gets an instance of its own. */
@Component(service = Echo.class, scope = ServiceScope.PROTOTYPE)
@WebSocketEndpoint
@ServerEndpoint("/examples/echo")
public class Echo {
    @OnMessage
    public String text(String message) {
        return message;
    }

    @OnMessage
    public ByteBuffer binary(ByteBuffer message) {
        return message;
    }
}
