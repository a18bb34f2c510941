package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.inbound.Intake;
import dev.sidon.endpoint.model.Binding;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.ClosingHandshake;
import dev.sidon.framing.Role;
import dev.sidon.framing.extension.ProtocolViolation;
import jakarta.websocket.CloseReason;
import jakarta.websocket.SessionException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every way in which a connection ends. The first cause decides what the endpoint is told, once; the closing handshake
 * then runs on by itself. The monitor is never held while another part is called.
 */
final class Ending {
    /** Made only when somebody asks, or the end comes: idle connections are many. */
    private record Milestones(CompletableFuture<Boolean> released, CompletableFuture<Boolean> disconnected) {}

    /** Short, as the callback may be waiting for the closing thread. */
    private static final Duration WAIT_FOR_CALLBACK = Duration.ofMillis(250);

    private final Connection connection;

    private volatile boolean decided;
    private volatile boolean closedByServer;
    private volatile @Nullable Thread releaser;
    private volatile boolean pipeClosed;
    private volatile @Nullable IOException pipeFailure;
    private @Nullable Future<?> timeout;
    private @Nullable Milestones milestones;
    private @Nullable ClosingHandshake handshake;

    Ending(Connection connection) {
        this.connection = connection;
    }

    boolean isOpen() {
        return !decided && !pipeClosed;
    }

    /** True for a moment after the pipe has closed, so that what it had delivered is still handled. */
    boolean wantsMessages() {
        return !decided;
    }

    /**
     * Client programs wait for {@code isOpen} to turn false, and then expect that their close method has run. So after a
     * server's close frame, only that method itself sees the session closed before it has returned.
     */
    boolean looksOpen() {
        return closedByServer
                && connection.binding != null
                && !Thread.currentThread().equals(releaser);
    }

    boolean isReleased() {
        return decided && connection.binding == null;
    }

    /** For the application's own call. Like other containers, it runs the close method at once if it can. */
    void closeAndTell(CloseStatus status) {
        connection.agreement.witness().onCloseCalled();
        if (!connection.strand.tryEnter()) {
            close(status, status);
            awaitCloseMethod();
            return;
        }
        try {
            if (decide()) {
                sendCloseFrame(status);
                unblock();
                release(status, null);
            }
        } finally {
            connection.strand.exit();
        }
    }

    /** A client's thread often closes as soon as a callback has woken it, which is just before that returns. */
    private void awaitCloseMethod() {
        if (connection.agreement.writer().role() == Role.CLIENT
                && !connection.strand.isHeldByCaller()
                && !connection.pipe.isLoopThread()) {
            Waiting.forAll(List.of(whenReleased()), WAIT_FOR_CALLBACK);
        }
    }

    void close(CloseStatus sent, CloseStatus told) {
        end(sent, told, null);
    }

    void onPeerClose(CloseStatus status) {
        closedByServer = !decided && connection.agreement.writer().role() == Role.CLIENT;
        synchronized (this) {
            handshake().closeFrameReceived();
        }
        end(status, status, null);
    }

    void onViolation(ProtocolViolation violation) {
        synchronized (this) {
            handshake().closeFrameUnreadable();
        }
        CloseStatus status = CloseStatus.of(violation);
        end(status, status, violation);
    }

    void onInputEnded() {
        synchronized (this) {
            handshake().inputEnded();
        }
        IOException failure = pipeFailure;
        String reason = failure == null ? "the connection ended with no close frame" : failure.toString();
        end(null, new CloseStatus(CloseStatus.ABNORMAL, reason), failure);
    }

    void drop(String reason) {
        connection.sender.stop(reason);
        end(null, new CloseStatus(CloseStatus.ABNORMAL, reason), null);
        connection.pipe.close();
    }

    void onPipeClosed(@Nullable IOException failure) {
        pipeFailure = failure;
        pipeClosed = true;
        connection.sender.stop("the connection is closed");
        synchronized (this) {
            if (timeout != null) {
                timeout.cancel(false);
            }
        }
        if (!decided) {
            connection.engine.workers().execute(connection.sender::failWaiting);
        }
        if (Stream.of(Intake.Hold.USER, Intake.Hold.HANDOVER, Intake.Hold.RATE)
                .anyMatch(connection.intake::isHeldFor)) {
            onInputEnded(); // what waits may never be asked for
        }
        milestones().disconnected().complete(true);
        forgetIfGone();
    }

    CompletableFuture<?> whenReleased() {
        return milestones().released().copy();
    }

    CompletableFuture<?> whenGone() {
        return CompletableFuture.allOf(milestones().released(), milestones().disconnected());
    }

    static CloseReason reasonFor(CloseStatus status) {
        return new CloseReason(CloseReason.CloseCodes.getCloseCode(status.code()), status.reason());
    }

    private void end(@Nullable CloseStatus sent, CloseStatus told, @Nullable Exception cause) {
        boolean first = decide();
        if (first && sent != null) {
            sendCloseFrame(sent);
        }
        endOutputIfDue();
        if (first) {
            connection.strand.execute(() -> release(told, cause));
            unblock();
        }
    }

    private boolean decide() {
        synchronized (this) {
            if (decided) {
                return false;
            }
            decided = true;
        }
        connection.agreement.witness().onEnded();
        return true;
    }

    private void sendCloseFrame(CloseStatus status) {
        connection.sender.sendClose(status);
        synchronized (this) {
            handshake().closeFrameSent();
        }
        connection.pipe.flush();
        endOutputIfDue();
    }

    private void endOutputIfDue() {
        boolean due;
        synchronized (this) {
            due = handshake().shouldEndOutput();
        }
        if (due) {
            connection.pipe.finish();
        }
    }

    /** Wakes whatever waits on an open session, and gives the peer its time once it has our last byte. */
    private void unblock() {
        connection.sender.stop("the session is closed");
        connection.engine.workers().execute(connection.sender::failWaiting);
        connection.intake.proceed();
        connection.pipe.whenSent(failure -> startTimeout());
    }

    private synchronized void startTimeout() {
        if (!pipeClosed) {
            timeout = connection.engine.schedule(connection.limits().closeTimeout(), connection.pipe::close);
        }
    }

    /** The last callbacks. Strand only. */
    private void release(CloseStatus told, @Nullable Exception cause) {
        releaser = Thread.currentThread();
        Binding binding = connection.binding;
        if (binding != null && cause != null) {
            binding.report(new SessionException(told.reason(), cause, connection.session));
        }
        try {
            connection.unbind(told);
            connection.group.remove(connection);
            connection.session.stopIdleTimer();
            connection.intake.dropMessage();
            connection.sender.closeExtensions();
            connection.agreement.witness().onReleased(reasonFor(told));
        } finally {
            releaser = null;
            milestones().released().complete(true);
            forgetIfGone();
        }
    }

    private void forgetIfGone() {
        if (milestones().released().isDone() && milestones().disconnected().isDone()) {
            connection.engine.remove(connection);
        }
    }

    private synchronized ClosingHandshake handshake() {
        handshake = handshake != null
                ? handshake
                : new ClosingHandshake(connection.agreement.writer().role());
        return handshake;
    }

    private synchronized Milestones milestones() {
        if (milestones == null) {
            milestones = new Milestones(new CompletableFuture<>(), new CompletableFuture<>());
        }
        return milestones;
    }
}
