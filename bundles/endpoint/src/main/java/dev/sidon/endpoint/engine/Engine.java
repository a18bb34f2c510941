package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.Settings;
import dev.sidon.framing.CloseStatus;
import jakarta.websocket.WebSocketContainer;
import java.time.Duration;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** What the sessions of one container share: limits, workers and a clock. Its threads end when idle. Thread-safe. */
public final class Engine implements AutoCloseable {
    private final WebSocketContainer container;
    private final ContainerDefaults defaults = new ContainerDefaults(this);
    private final EngineThreads threads;
    private final boolean ownsThreads;
    private final Map<Long, Connection> byNumber = new ConcurrentHashMap<>();
    private final Collection<Connection> connections = byNumber.values();
    private final Budget budget = new Budget(this, connections);
    private final Sweep sweep = new Sweep(this, connections);
    private final String id =
            HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    private final AtomicLong sessionCount = new AtomicLong();
    private volatile Limits limits;
    private volatile boolean closed;

    /** The settings include {@link Limits#SETTINGS}. */
    public Engine(WebSocketContainer container, Settings settings, Duration idleTime) {
        this(container, settings, new EngineThreads(idleTime), true);
    }

    /** On threads that are the caller's to close. */
    public Engine(WebSocketContainer container, Settings settings, EngineThreads threads) {
        this(container, settings, threads, false);
    }

    private Engine(WebSocketContainer container, Settings settings, EngineThreads threads, boolean ownsThreads) {
        this.container = container;
        this.limits = Limits.of(settings);
        this.threads = threads;
        this.ownsThreads = ownsThreads;
    }

    /** Applies to open sessions too. */
    public void configure(Settings settings) {
        limits = Limits.of(settings);
    }

    /** Bounds the bytes that all sessions hold together. Without this call there is no bound. */
    public void limitBuffers(long bytes) {
        budget.setLimit(bytes);
    }

    /** Random, and the start of every session's id. */
    public String id() {
        return id;
    }

    /** The id of the engine that has a session. */
    public static String ownerOf(String sessionId) {
        return sessionId.substring(0, Math.max(0, sessionId.indexOf('-')));
    }

    /** The open session with an id. */
    public Optional<Connection> find(String sessionId) {
        String number = sessionId.substring(sessionId.indexOf('-') + 1);
        return ownerOf(sessionId).equals(id) && number.matches("\\d{1,18}")
                ? Optional.ofNullable(byNumber.get(Long.valueOf(number))).filter(Connection::isOpen)
                : Optional.empty();
    }

    public Limits limits() {
        return limits;
    }

    public ContainerDefaults defaults() {
        return defaults;
    }

    /** For code that may block. */
    public Executor workers() {
        return threads.workers();
    }

    /** The task must not block. Once the threads are closed, none runs. */
    public Future<?> schedule(Duration delay, Runnable task) {
        return threads.schedule(delay, task);
    }

    /** Closes every session with 1001, waits for {@code close.timeout} at most, and ends its own threads. */
    @Override
    public void close() {
        closed = true;
        List<Connection> open = List.copyOf(connections);
        open.forEach(Engine::sendAway);
        Waiting.forAll(open.stream().map(Connection::whenGone).toList(), limits.closeTimeout());
        connections.forEach(each -> each.drop("the container has shut down"));
        if (ownsThreads) {
            threads.close();
        }
    }

    WebSocketContainer container() {
        return container;
    }

    Budget budget() {
        return budget;
    }

    long nextSessionNumber() {
        return sessionCount.incrementAndGet();
    }

    String sessionId(long number) {
        return id + "-" + number;
    }

    void add(Connection connection) {
        byNumber.put(connection.session.number(), connection);
        sweep.ensureScheduled(connection.limits());
        if (closed) {
            sendAway(connection);
            connection.drop("the container has shut down");
        }
    }

    void remove(Connection connection) {
        byNumber.remove(connection.session.number());
    }

    private static void sendAway(Connection connection) {
        connection.close(new CloseStatus(CloseStatus.GOING_AWAY, "shutting down"));
    }
}
