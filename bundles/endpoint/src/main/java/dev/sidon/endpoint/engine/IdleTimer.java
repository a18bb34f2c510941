package dev.sidon.endpoint.engine;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The Jakarta idle timeout of one session. Only sessions that set a timeout have one. Thread-safe. */
final class IdleTimer {
    private final Engine engine;
    private final long timeoutNanos;
    private final Runnable onTimeout;
    private volatile long lastActivity = System.nanoTime();
    private @Nullable Future<?> check;
    private boolean cancelled;

    IdleTimer(Engine engine, long timeoutMillis, Runnable onTimeout) {
        this.engine = engine;
        this.timeoutNanos = TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
        this.onTimeout = onTimeout;
        checkIn(timeoutNanos);
    }

    void touch() {
        lastActivity = System.nanoTime();
    }

    synchronized void cancel() {
        cancelled = true;
        if (check != null) {
            check.cancel(false);
        }
    }

    private synchronized void checkIn(long nanos) {
        if (!cancelled) {
            check = engine.schedule(Duration.ofNanos(nanos), this::check);
        }
    }

    private void check() {
        long left = timeoutNanos - (System.nanoTime() - lastActivity);
        if (left > 0) {
            checkIn(left);
        } else {
            onTimeout.run();
        }
    }
}
