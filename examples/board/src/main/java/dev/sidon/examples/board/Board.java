package dev.sidon.examples.board;

import dev.sidon.server.Topics;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.osgi.service.component.annotations.Component;

/** Strokes are binary messages: four 16-bit coordinates and a 16-bit hue. A newcomer gets the recent ones at once. */
@Component(service = Board.class)
@WebSocketEndpoint
@ServerEndpoint("/examples/board/strokes")
public class Board {
    private static final String TOPIC = "board";
    private static final int STROKE_SIZE = 5 * Short.BYTES;
    private static final int MAX_REMEMBERED = 20_000;

    private final Queue<byte[]> recent = new ArrayDeque<>();

    /** Under the lock, so that each stroke reaches the newcomer either in the past or live. */
    @OnOpen
    public synchronized void catchUp(Session session) {
        ByteBuffer past = ByteBuffer.allocate(recent.size() * STROKE_SIZE);
        recent.forEach(past::put);
        session.getAsyncRemote().sendBinary(past.flip(), result -> {});
        Topics.of(session).subscribe(TOPIC, session);
    }

    @OnMessage(maxMessageSize = STROKE_SIZE)
    public synchronized void draw(byte[] stroke, Session session) {
        if (stroke.length == STROKE_SIZE) {
            recent.add(stroke);
            if (recent.size() > MAX_REMEMBERED) {
                recent.remove();
            }
            Topics.of(session).publish(TOPIC, ByteBuffer.wrap(stroke));
        }
    }
}
