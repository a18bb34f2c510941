package dev.sidon.endpoint.threads;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Keeps one session's callbacks apart and in order, on whichever thread has them. Thread-safe. */
public final class Strand implements Executor {
    private static final int NOBODY = 0;
    private static final int NEXT_WORKER = -1;

    private final Executor workers;
    private @Nullable Queue<Runnable> waiting;

    /** A number, since storing a thread here for each read would give the garbage collector work. */
    private int holder = NOBODY;

    public Strand(Executor workers) {
        this.workers = workers;
    }

    /** Lets the caller run callbacks itself, until {@link #exit}, if nobody else is. */
    public synchronized boolean tryEnter() {
        return takeFor(caller());
    }

    public synchronized boolean isHeldByCaller() {
        return holder == caller();
    }

    public void exit() {
        synchronized (this) {
            holder = waiting == null ? NOBODY : NEXT_WORKER;
            if (waiting == null) {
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
            free = takeFor(NEXT_WORKER);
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
        }
        holder = task == null ? NOBODY : caller();
        return task;
    }

    private boolean takeFor(int taker) {
        boolean free = holder == NOBODY;
        if (free) {
            holder = taker;
        }
        return free;
    }

    private static int caller() {
        return 1 + (int) (Thread.currentThread().getId() & 0x3FFF_FFFF);
    }
}
