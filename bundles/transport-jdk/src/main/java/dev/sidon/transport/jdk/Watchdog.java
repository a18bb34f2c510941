package dev.sidon.transport.jdk;

import dev.sidon.transport.threads.DaemonThreads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the running loops to find one that is stuck in a receiver. Each look may take a busy loop's processor, so it
 * looks seldom, and again soon only where it finds a call under way. It sleeps while the loops are quiet.
 */
final class Watchdog {
    private static final long TICK_NANOS = Duration.ofMillis(5).toNanos();
    private static final long PATIENCE_NANOS = Duration.ofMillis(1).toNanos();
    private static final int QUIET_TICKS_BEFORE_SLEEP = 2;

    private final ThreadFactory threads = new DaemonThreads("sidon-watchdog");
    private final List<Loop> loops = new CopyOnWriteArrayList<>();
    private volatile @Nullable Thread thread;
    private volatile boolean asleep;

    synchronized void watch(Loop loop) {
        loops.add(loop);
        if (thread == null) {
            Thread started = threads.newThread(this::run);
            thread = started;
            started.start();
        }
    }

    void unwatch(Loop loop) {
        loops.remove(loop);
        LockSupport.unpark(thread);
    }

    /** Called by a loop that has just entered a receiver. */
    void rouse() {
        if (asleep) {
            asleep = false;
            LockSupport.unpark(thread);
        }
    }

    private void run() {
        int quietTicks = 0;
        while (hasWork()) {
            // Announced before the last look, so that a loop either is seen or sees this.
            asleep = quietTicks >= QUIET_TICKS_BEFORE_SLEEP;
            quietTicks = inspectLoops() ? 0 : quietTicks + 1;
            if (quietTicks > QUIET_TICKS_BEFORE_SLEEP) {
                LockSupport.park();
                quietTicks = 0;
            } else {
                pause(loops.stream().anyMatch(Loop::isSuspect) ? PATIENCE_NANOS : TICK_NANOS);
            }
        }
    }

    private boolean inspectLoops() {
        boolean busy = false;
        for (Loop loop : loops) {
            busy |= loop.inspect();
        }
        return busy;
    }

    private static void pause(long nanos) {
        long end = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    private synchronized boolean hasWork() {
        if (loops.isEmpty()) {
            thread = null;
        }
        return thread != null;
    }
}
