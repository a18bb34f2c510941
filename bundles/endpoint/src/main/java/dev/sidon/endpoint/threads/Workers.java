package dev.sidon.endpoint.threads;

import dev.sidon.transport.threads.DaemonThreads;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Threads for code that may block: virtual ones where the JDK has them. Otherwise a pool in which one thread is always
 * on its way to a waiting task, so no task waits for a blocked one, and a burst of short tasks needs few threads.
 */
public final class Workers implements Executor {
    private static final System.Logger LOG = System.getLogger(Workers.class.getName());

    private final @Nullable ThreadFactory virtualThreads = findVirtualThreads();
    private final ThreadFactory platformThreads = new DaemonThreads("sidon-worker");
    private final Duration idleTime;
    private final Lock lock = new ReentrantLock();
    private final Condition summons = lock.newCondition();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private int idle;
    private boolean summoned;
    private boolean closed;

    public Workers(Duration idleTime) {
        this.idleTime = idleTime;
    }

    @Override
    public void execute(Runnable task) {
        if (virtualThreads != null) {
            Thread thread = virtualThreads.newThread(() -> runLogged(task));
            thread.setName("sidon-worker");
            thread.setContextClassLoader(Workers.class.getClassLoader());
            thread.start();
            return;
        }
        lock.lock();
        try {
            tasks.add(task);
            summon();
        } finally {
            lock.unlock();
        }
    }

    /** Idle threads end now. Tasks still run, as the last callbacks of closing sessions must. */
    public void close() {
        lock.lock();
        try {
            closed = true;
            summons.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void summon() {
        if (summoned) {
            return;
        }
        if (idle > 0) {
            summons.signal();
        } else if (!startThread()) {
            return;
        }
        summoned = true;
    }

    private boolean startThread() {
        try {
            platformThreads.newThread(this::work).start();
            return true;
        } catch (OutOfMemoryError e) {
            LOG.log(Level.WARNING, "The system allows no more threads, so callbacks wait for a free one", e);
            return false;
        }
    }

    private void work() {
        boolean arriving = true;
        while (runNext(arriving)) {
            arriving = false;
        }
    }

    private boolean runNext(boolean arriving) {
        Runnable task = take(arriving);
        if (task != null) {
            runLogged(task);
        }
        return task != null;
    }

    private @Nullable Runnable take(boolean arriving) {
        lock.lock();
        try {
            summoned &= !arriving;
            long patience = idleTime.toNanos();
            while (tasks.isEmpty() && !closed && patience > 0) {
                patience = awaitSummons(patience);
            }
            Runnable task = tasks.poll();
            if (!tasks.isEmpty()) {
                summon();
            }
            return task;
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // the caller loops
    private long awaitSummons(long nanos) {
        idle++;
        try {
            return summons.awaitNanos(nanos);
        } catch (InterruptedException leftByATask) {
            return nanos;
        } finally {
            idle--;
            summoned = false;
        }
    }

    private static void runLogged(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            LOG.log(Level.ERROR, "A task failed", e);
        }
        Thread.interrupted(); // meant for that task, not the next
    }

    private static @Nullable ThreadFactory findVirtualThreads() {
        if (Runtime.version().feature() < 21) {
            return null;
        }
        try {
            Class<?> type = Class.forName("java.lang.Thread$Builder");
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            type.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(builder, false);
            return (ThreadFactory) type.getMethod("factory").invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Java 21 has virtual threads", e);
        }
    }
}
