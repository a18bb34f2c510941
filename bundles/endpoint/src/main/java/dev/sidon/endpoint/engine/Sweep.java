package dev.sidon.endpoint.engine;

import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicBoolean;

/** Visits all connections now and then, so that none needs a timer to be kept alive or found dead. */
final class Sweep {
    private static final long MIN_PERIOD_MILLIS = 10;
    private static final long MAX_PERIOD_MILLIS = 1000;
    private static final int SWEEPS_PER_DEADLINE = 8;

    private final Engine engine;
    private final Collection<Connection> connections;
    private final AtomicBoolean scheduled = new AtomicBoolean();

    Sweep(Engine engine, Collection<Connection> connections) {
        this.engine = engine;
        this.connections = connections;
    }

    void ensureScheduled(Limits limits) {
        ensureScheduled(periodMillis(limits));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the engine's clock
    private void ensureScheduled(long period) {
        if (!connections.isEmpty() && !scheduled.getAndSet(true)) {
            engine.schedule(Duration.ofMillis(period), () -> run(period));
        }
    }

    /** Counts periods, not the clock, so that a pause of the whole JVM is not blamed on the peers. */
    private void run(long elapsedMillis) {
        long period = MAX_PERIOD_MILLIS;
        try {
            for (Connection each : connections) {
                each.checkLiveness(elapsedMillis);
                period = Math.min(period, periodMillis(each.limits()));
            }
            engine.budget().audit();
        } finally {
            scheduled.set(false);
            ensureScheduled(period);
        }
    }

    private static long periodMillis(Limits limits) {
        long ping = limits.pingInterval().isZero()
                ? Long.MAX_VALUE
                : limits.pingInterval().toMillis();
        long nearest = Math.min(ping, limits.writeTimeout().toMillis());
        return Math.max(MIN_PERIOD_MILLIS, Math.min(MAX_PERIOD_MILLIS, nearest / SWEEPS_PER_DEADLINE));
    }
}
