package dev.sidon.server;

import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.util.Set;

/**
 * Named audiences, which may span endpoints and the nodes of a cluster. A name has 1 to 255 characters. Thread-safe.
 * Only Sidon implements it, and later releases may add methods.
 */
public interface Topics {
    /** Those of the server that has this session. */
    static Topics of(Session session) {
        return SidonServer.of(session).topics();
    }

    /**
     * The subscription lasts until the session closes, through any handover.
     *
     * @throws IllegalStateException if the session has {@code max.subscriptions} already
     */
    void subscribe(String topic, Session session);

    void unsubscribe(String topic, Session session);

    /** Encodes the frame once and waits for no subscriber. What one thread publishes arrives in its order. */
    void publish(String topic, String text);

    /** The buffer's position stays, and it is the caller's again on return. */
    void publish(String topic, ByteBuffer data);

    /** A copy of the set of subscribers on this node. */
    Set<Session> subscribers(String topic);
}
