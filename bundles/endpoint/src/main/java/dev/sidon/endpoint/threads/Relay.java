package dev.sidon.endpoint.threads;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Runs one session's send handlers in order, each on another thread than its sender's. Thread-safe. */
public final class Relay {
    private record Leg(Runnable handler, Thread sender) {}

    private final Executor workers;
    private final Queue<Leg> legs = new ArrayDeque<>(2);
    private boolean running;

    public Relay(Executor workers) {
        this.workers = workers;
    }

    /** The handler must not throw. */
    public void run(Runnable handler, Thread sender) {
        synchronized (this) {
            legs.add(new Leg(handler, sender));
            if (running) {
                return;
            }
            running = true;
        }
        workers.execute(this::runLegs);
    }

    private void runLegs() {
        for (Leg leg = peek(); leg != null; leg = advance()) {
            if (leg.sender() == Thread.currentThread()) {
                passOn();
                return;
            }
            leg.handler().run();
        }
    }

    /** Waits until another worker has the baton, or the pool could give it straight back. */
    private void passOn() {
        Semaphore taken = new Semaphore(0);
        workers.execute(() -> {
            taken.release();
            runLegs();
        });
        taken.acquireUninterruptibly();
    }

    private synchronized @Nullable Leg peek() {
        running = !legs.isEmpty();
        return legs.peek();
    }

    private synchronized @Nullable Leg advance() {
        legs.remove();
        return peek();
    }
}
