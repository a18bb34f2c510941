package dev.sidon.endpoint.threads;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Keeps one session's callbacks apart and in order, on whichever thread has them. Thread-safe. */
public final class Strand implements Executor {
    private final Executor workers;
    private @Nullable Queue<Runnable> waiting;
    private boolean held;

    public Strand(Executor workers) {
        this.workers = workers;
    }

    /** Lets the caller run callbacks itself, until {@link #exit}, if nobody else is. */
    public synchronized boolean tryEnter() {
        boolean free = !held;
        held = true;
        return free;
    }

    public void exit() {
        synchronized (this) {
            if (waiting == null) {
                held = false;
                return;
            }
        }
        workers.execute(this::runWaiting);
    }

    /** Runs the task on a worker, after all earlier ones. */
    @Override
    public void execute(Runnable task) {
        boolean free;
        synchronized (this) {
            waiting = waiting == null ? new ArrayDeque<>(2) : waiting;
            waiting.add(task);
            free = tryEnter();
        }
        if (free) {
            workers.execute(this::runWaiting);
        }
    }

    private void runWaiting() {
        try {
            for (Runnable task = next(); task != null; task = next()) {
                task.run();
            }
        } catch (RuntimeException | Error e) {
            exit();
            throw e;
        }
    }

    private synchronized @Nullable Runnable next() {
        Runnable task = waiting == null ? null : waiting.poll();
        if (task == null) {
            waiting = null;
            held = false;
        }
        return task;
    }
}
