package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.NonBlocking;
import dev.sidon.endpoint.SessionObserver;
import dev.sidon.endpoint.SidonSession;
import dev.sidon.endpoint.inbound.Pace;
import dev.sidon.endpoint.model.EndpointModel;
import dev.sidon.transport.Pipe;
import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The sessions of one endpoint. Thread-safe. */
public final class SessionGroup {
    /** Gives each session of a group its observer. */
    @FunctionalInterface
    public interface Watcher {
        SessionObserver onOpened(SidonSession session);
    }

    private final Engine engine;
    private final EndpointModel model;
    private final int messageLimit;
    private final Pace pace = new Pace();
    private final Set<Connection> members = ConcurrentHashMap.newKeySet();
    private final boolean neverBlocks;
    private volatile List<Watcher> watchers = List.of();
    private volatile Consumer<Object> relay = message -> {};

    public SessionGroup(Engine engine, EndpointModel model) {
        this(engine, model, -1);
    }

    /** With the endpoint's own limit for whole messages, or -1. */
    public SessionGroup(Engine engine, EndpointModel model, int messageLimit) {
        this.engine = engine;
        this.model = model;
        this.messageLimit = messageLimit;
        this.neverBlocks = model.type().isAnnotationPresent(NonBlocking.class);
    }

    /**
     * Turns an upgraded pipe into a session, and runs the endpoint's open method on the calling thread. Call it while
     * the pipe is paused or not started, or from within its receiver's {@code onBytes}.
     *
     * @param early the bytes that followed the handshake
     */
    public static Connection open(Pipe pipe, ByteBuffer early, Agreement agreement, Assignment assignment) {
        Connection connection = new Connection(assignment.group(), pipe, agreement);
        connection.open(early, assignment);
        return connection;
    }

    public EndpointModel model() {
        return model;
    }

    /** Those that have not had their last callback yet. */
    public List<Connection> connections() {
        return List.copyOf(members);
    }

    public Set<Session> openSessions() {
        return members.stream()
                .filter(Connection::isOpen)
                .map(Connection::session)
                .collect(Collectors.toSet());
    }

    /** Takes a {@link String} or a {@link ByteBuffer}. */
    public void broadcast(Object message) {
        broadcastHere(message);
        relay.accept(message);
    }

    /** A broadcast that goes to no other node. */
    public void broadcastHere(Object message) {
        Connection.postToAll(members, message);
    }

    /** The relay takes each broadcast to the other nodes. */
    public void relayThrough(Consumer<Object> toOtherNodes) {
        relay = toOtherNodes;
    }

    /** Replaces the watchers, for open sessions too. */
    public void watchWith(List<Watcher> present) {
        watchers = present;
        members.forEach(Connection::observe);
    }

    /** Whether the endpoint's code should stay off the transport's threads for now. */
    public boolean isSlow() {
        return pace.isSlow();
    }

    public void markSlow() {
        pace.stalled();
    }

    /** Runs some of the endpoint's code on a worker, and learns from its time. */
    public void runOnWorker(Runnable task) {
        engine.workers().execute(() -> pace.measure(task));
    }

    Engine engine() {
        return engine;
    }

    List<Watcher> watchers() {
        return watchers;
    }

    boolean neverBlocks() {
        return neverBlocks;
    }

    Pace pace() {
        return pace;
    }

    int messageLimit() {
        return messageLimit;
    }

    void add(Connection connection) {
        members.add(connection);
    }

    void remove(Connection connection) {
        members.remove(connection);
    }
}
