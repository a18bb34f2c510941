package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.endpoint.inbound.Intake;
import dev.sidon.endpoint.inbound.KeepalivePing;
import dev.sidon.endpoint.model.Binding;
import dev.sidon.endpoint.outbound.Broadcast;
import dev.sidon.endpoint.outbound.Sender;
import dev.sidon.endpoint.threads.Strand;
import dev.sidon.framing.CloseStatus;
import dev.sidon.transport.Pipe;
import jakarta.websocket.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One WebSocket connection: its parts, and the endpoint that serves it for now. Thread-safe. */
public final class Connection {
    final Engine engine;
    final Pipe pipe;
    final Agreement agreement;
    final Strand strand;
    final Traffic traffic;
    final Sender sender;
    final Intake intake;
    final Ending ending;
    final WebSocketSession session;
    private final Liveness liveness = new Liveness();

    volatile SessionGroup group;

    /** Null between two endpoints, and after the last callback. */
    volatile @Nullable Binding binding;

    /** Null while nobody observes. */
    volatile @Nullable Observation observation;

    /** Strand only. */
    private @Nullable Throttle throttle;

    Connection(SessionGroup group, Pipe pipe, Agreement agreement) {
        this.group = group;
        this.engine = group.engine();
        this.pipe = pipe;
        this.agreement = agreement;
        this.strand = new Strand(engine.workers());
        this.traffic = new Traffic(this);
        this.sender = new Sender(traffic, pipe, agreement.writer(), agreement.extensions());
        this.intake = new Intake(traffic, strand, pipe, agreement.writer().role(), agreement.extensions());
        this.ending = new Ending(this);
        this.session = new WebSocketSession(this, engine.nextSessionNumber());
    }

    /** The connection behind one of the engine's sessions. Throws {@link IllegalArgumentException} for another. */
    public static Connection of(Session session, Engine engine) {
        if (session instanceof WebSocketSession own && own.connection().engine.equals(engine)) {
            return own.connection();
        }
        throw new IllegalArgumentException(session + " does not belong to this server");
    }

    public SidonSession session() {
        return session;
    }

    public Agreement agreement() {
        return agreement;
    }

    public boolean isOpen() {
        return ending.isOpen();
    }

    /** Queues a {@link String} or a {@link ByteBuffer}, and returns whether the session took it. Never blocks. */
    public boolean post(Object message) {
        return share(new Broadcast(message, this));
    }

    /** Like {@link #post} on each, with the frame encoded once. */
    public static void postToAll(Set<Connection> audience, Object message) {
        Broadcast broadcast = new Broadcast(message, audience);
        for (Connection member : audience) {
            member.share(broadcast);
        }
    }

    /** Starts the closing handshake. It never blocks: the endpoint hears of it on a worker. */
    public void close(CloseStatus status) {
        ending.close(status, status);
    }

    /** Completes after the endpoint's last callback. Stages that depend on it must not block. */
    public CompletableFuture<?> whenReleased() {
        return ending.whenReleased();
    }

    /**
     * Takes the session from its endpoint and keeps it open. Running callbacks finish, delivery stops, and the endpoint
     * is told with 1012 and released; then the future completes.
     */
    public CompletableFuture<?> detach() {
        CompletableFuture<Boolean> detached = new CompletableFuture<>();
        intake.holdForHandover(() -> {
            if (isOpen()) {
                CloseStatus restart = new CloseStatus(CloseStatus.SERVICE_RESTART, "the endpoint is being replaced");
                unbind(restart);
                session.forgetEndpoint();
                if (sender.isMidMessage()) {
                    close(restart); // nobody could end that message
                }
            }
            detached.complete(true);
        });
        return detached;
    }

    /** Gives a detached session to a successor. Delivery waits for {@link #resume}. */
    public CompletableFuture<?> attach(Assignment successor) {
        return CompletableFuture.runAsync(
                () -> {
                    if (!isOpen()) {
                        successor.instance().release().run();
                        return;
                    }
                    SessionGroup before = group;
                    session.markHandedOver();
                    join(successor);
                    before.remove(this);
                    openEndpoint(successor);
                },
                strand);
    }

    public void resume() {
        strand.execute(() -> {
            if (binding != null) {
                intake.endHandover();
            }
        });
    }

    void open(ByteBuffer early, Assignment assignment) {
        strand.tryEnter();
        try {
            join(assignment);
            intake.preload(early);
            engine.add(this);
            pipe.start(intake);
            session.setMaxIdleTimeout(engine.defaults().idleTimeoutMillis());
            openEndpoint(assignment);
            intake.begin();
        } finally {
            strand.exit();
        }
    }

    /** Strand only. */
    void unbind(CloseStatus status) {
        Binding last = binding;
        if (last != null) {
            last.close(Ending.reasonFor(status));
            Observation observers = endObservation();
            if (observers != null) {
                observers.onClosed(Ending.reasonFor(status));
            }
        }
    }

    /** Brings the observers into line with those of the group. */
    synchronized void observe() {
        if (binding != null) {
            observation = Observation.update(observation, group.watchers(), session);
        }
    }

    /** Counts an incoming message against the rate. Strand only. */
    @SuppressWarnings("FutureReturnValueIgnored") // a late release does no harm
    void throttle(int perSecond) {
        long now = System.nanoTime();
        throttle = throttle == null ? new Throttle(now) : throttle;
        long wait = throttle.count(now, perSecond);
        if (wait > 0 && intake.hold(Intake.Hold.RATE)) {
            engine.schedule(Duration.ofNanos(wait), () -> intake.release(Intake.Hold.RATE));
        }
    }

    void drop(String reason) {
        ending.drop(reason);
    }

    CompletableFuture<?> whenGone() {
        return ending.whenGone();
    }

    boolean share(Broadcast broadcast) {
        try {
            sender.share(broadcast);
            session.touch();
            return true;
        } catch (IOException closed) {
            return false; // its own endpoint hears why
        }
    }

    Limits limits() {
        Limits own = agreement.limits();
        return own != null ? own : engine.limits();
    }

    void checkLiveness(long elapsedMillis) {
        switch (liveness.check(elapsedMillis, intake.takeSignOfLife(), pipe.backlog(), pipe.sent(), limits())) {
            case PING -> traffic.replyIfOpen(KeepalivePing.frame());
            case SILENT -> drop("the peer was silent for two ping intervals");
            case NOT_READING -> drop("the peer took no bytes for write.timeout");
            case FINE -> {}
        }
    }

    private synchronized @Nullable Observation endObservation() {
        Observation last = observation;
        observation = null;
        binding = null;
        return last;
    }

    private void join(Assignment assignment) {
        Map<String, Object> properties = assignment.config().getUserProperties();
        session.assign(assignment.pathParameters(), properties == null ? Map.of() : properties);
        group = assignment.group();
        binding = new Binding(group.model(), assignment.instance(), session, traffic);
        group.add(this);
        observe();
    }

    private void openEndpoint(Assignment assignment) {
        Binding opening = binding;
        if (opening != null && !opening.open(assignment.config())) {
            close(new CloseStatus(CloseStatus.INTERNAL_ERROR, "the endpoint failed to open"));
        }
    }
}
