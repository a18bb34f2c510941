package dev.sidon.examples.chat;

import dev.sidon.server.Topics;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.CloseReason;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;
import java.io.IOException;
import org.osgi.service.component.annotations.Component;

/** A room is a topic, so the same code serves one server and a cluster. */
@Component(service = Chat.class)
@WebSocketEndpoint
@ServerEndpoint("/examples/chat/{room}/{name}")
public class Chat {
    @OnOpen
    public void join(Session session, @PathParam("room") String room, @PathParam("name") String name)
            throws IOException {
        if (room.length() > 40 || name.length() > 40) {
            session.close(new CloseReason(
                    CloseReason.CloseCodes.VIOLATED_POLICY, "A room or a name has at most 40 characters"));
            return;
        }
        Topics.of(session).subscribe(topic(room), session);
        Topics.of(session).publish(topic(room), name + " joined");
    }

    @OnMessage(maxMessageSize = 4096)
    public void say(String text, Session session, @PathParam("room") String room, @PathParam("name") String name) {
        Topics.of(session).publish(topic(room), name + ": " + text);
    }

    private static String topic(String room) {
        return "chat/" + room;
    }
}
