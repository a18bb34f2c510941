package dev.sidon.server.cluster;

import dev.sidon.endpoint.engine.Connection;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.framing.CloseStatus;
import jakarta.websocket.Session;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about this node's sessions. No node keeps a list of another's, so none can go stale, and opening a
 * session tells the cluster nothing. An empty answer means that the session is not open. Thread-safe.
 */
final class Answers {
    private static final int MAX_PROPERTIES = 256;
    private static final List<String> DONE = List.of("done");

    private final Engine engine;
    private final Node.Local local;
    private final Map<Connection, Map<String, String>> properties = new HashMap<>();

    Answers(Engine engine, Node.Local local) {
        this.engine = engine;
        this.local = local;
    }

    List<String> to(Note question) {
        if (question.kind() == Note.Kind.LIST) {
            return local.groupAt(question.subject()).stream()
                    .flatMap(group -> group.openSessions().stream())
                    .map(Session::getId)
                    .toList();
        }
        return engine.find(question.subject())
                .map(session -> about(session, question))
                .orElse(List.of());
    }

    private List<String> about(Connection session, Note question) {
        List<String> words = question.words();
        return switch (question.kind()) {
            case SEND -> session.post(question.message()) ? DONE : List.of();
            case CLOSE -> {
                session.close(new CloseStatus(Integer.parseInt(words.get(1)), words.get(2)));
                yield DONE;
            }
            case SET_PROPERTY -> {
                set(session, words.get(1), words.size() > 2 ? words.get(2) : null);
                yield DONE;
            }
            case GET_PROPERTIES -> keysAndValues(session);
            default -> throw new IllegalArgumentException(question.kind() + " is no question");
        };
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the stage only cleans up
    private synchronized void set(Connection session, String key, @Nullable String value) {
        boolean first = !properties.containsKey(session);
        Map<String, String> own = properties.computeIfAbsent(session, unused -> new HashMap<>());
        if (value != null && own.size() == MAX_PROPERTIES && !own.containsKey(key)) {
            throw new IllegalStateException("the session has " + MAX_PROPERTIES + " properties already; remove one");
        }
        own.compute(key, (same, old) -> value);
        if (first) {
            session.whenReleased().thenRun(() -> forget(session));
        }
    }

    private synchronized List<String> keysAndValues(Connection session) {
        return properties.getOrDefault(session, Map.of()).entrySet().stream()
                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toList();
    }

    private synchronized void forget(Connection session) {
        properties.remove(session);
    }
}
