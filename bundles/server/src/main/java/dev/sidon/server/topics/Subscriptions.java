package dev.sidon.server.topics;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Connection;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.Topics;
import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Who listens to which topic on this node. Publishing takes no lock. Thread-safe. */
public final class Subscriptions implements Topics {
    private static final int MAX_NAME_LENGTH = 255;

    private final Engine engine;
    private final Supplier<Settings> settings;
    private final BiConsumer<String, Object> toOtherNodes;
    private final Map<String, Set<Connection>> byTopic = new ConcurrentHashMap<>();
    private final Map<Connection, Set<String>> bySession = new HashMap<>();

    public Subscriptions(Engine engine, Supplier<Settings> settings, BiConsumer<String, Object> toOtherNodes) {
        this.engine = engine;
        this.settings = settings;
        this.toOtherNodes = toOtherNodes;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the stage only cleans up
    public void subscribe(String topic, Session session) {
        Connection subscriber = Connection.of(session, engine);
        if (add(checked(topic), subscriber)) {
            subscriber.whenReleased().thenRun(() -> forget(subscriber));
        }
    }

    @Override
    public synchronized void unsubscribe(String topic, Session session) {
        Connection subscriber = Connection.of(session, engine);
        Set<String> topics = bySession.get(subscriber);
        if (topics != null && topics.remove(topic)) {
            leave(topic, subscriber);
        }
    }

    @Override
    public void publish(String topic, String text) {
        publishEverywhere(topic, text);
    }

    @Override
    public void publish(String topic, ByteBuffer data) {
        publishEverywhere(topic, data);
    }

    @Override
    public Set<Session> subscribers(String topic) {
        return byTopic.getOrDefault(topic, Set.of()).stream()
                .map(Connection::session)
                .collect(Collectors.toSet());
    }

    /** Takes a {@link String} or a {@link ByteBuffer}, and tells no other node. */
    public void publishHere(String topic, Object message) {
        Set<Connection> audience = byTopic.get(topic);
        if (audience != null) {
            Connection.postToAll(audience, message);
        }
    }

    private void publishEverywhere(String topic, Object message) {
        publishHere(checked(topic), Objects.requireNonNull(message, "message"));
        toOtherNodes.accept(topic, message);
    }

    /** Returns whether this is the first that is known of the subscriber. */
    private synchronized boolean add(String topic, Connection subscriber) {
        boolean first = !bySession.containsKey(subscriber);
        Set<String> topics = bySession.computeIfAbsent(subscriber, key -> new HashSet<>(2));
        int limit = settings.get().get(ServerSettings.MAX_SUBSCRIPTIONS);
        if (topics.size() >= limit && !topics.contains(topic)) {
            throw new IllegalStateException("the session has max.subscriptions (" + limit
                    + ") already; unsubscribe it from one, or raise that");
        }
        topics.add(topic);
        byTopic.computeIfAbsent(topic, key -> ConcurrentHashMap.newKeySet(2)).add(subscriber);
        return first;
    }

    private synchronized void forget(Connection subscriber) {
        Objects.requireNonNull(bySession.remove(subscriber)).forEach(topic -> leave(topic, subscriber));
    }

    private void leave(String topic, Connection subscriber) {
        byTopic.computeIfPresent(
                topic, (key, audience) -> audience.remove(subscriber) && audience.isEmpty() ? null : audience);
    }

    private static String checked(String topic) {
        if (topic.isEmpty() || topic.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("a topic's name has 1 to 255 characters, not " + topic.length());
        }
        return topic;
    }
}
