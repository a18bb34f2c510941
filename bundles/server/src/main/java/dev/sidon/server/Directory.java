package dev.sidon.server;

import jakarta.websocket.CloseReason;
import jakarta.websocket.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * The sessions of all nodes of a cluster, by id. A server that is in no cluster is a cluster of one. A future fails
 * with an {@link IOException} if a node leaves, or stays silent for {@code cluster.timeout}. Thread-safe. Only Sidon
 * implements it, and later releases may add methods.
 */
public interface Directory {
    /** That of the server that has this session. */
    static Directory of(Session session) {
        return SidonServer.of(session).directory();
    }

    /** The ids of the nodes that this one knows, its own too. */
    Set<String> nodes();

    /** The ids of the open sessions of the endpoint that declares this path. */
    CompletableFuture<Set<String>> sessions(String path);

    /** Gives true once the session has queued the message, or false if no known node has that session open. */
    CompletableFuture<Boolean> send(String sessionId, String text);

    CompletableFuture<Boolean> send(String sessionId, ByteBuffer data);

    CompletableFuture<Boolean> close(String sessionId, CloseReason reason);

    /** A copy of a session's shared properties, which end with it. Empty for a session that is not open. */
    CompletableFuture<Map<String, String>> sessionProperties(String sessionId);

    /** Null removes the key. A session holds 256 properties, and a key or a value 65,536 characters. */
    CompletableFuture<Boolean> setSessionProperty(String sessionId, String key, @Nullable String value);

    /**
     * A map that the endpoint at this path shares among all nodes. In a cluster its calls wait for the network.
     *
     * @throws IllegalStateException if the server has not joined its cluster within {@code cluster.timeout}
     */
    ConcurrentMap<String, String> endpointProperties(String path);
}
