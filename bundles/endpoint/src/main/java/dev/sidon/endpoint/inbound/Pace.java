package dev.sidon.endpoint.inbound;

import java.time.Duration;

/** Remembers whether an endpoint has been slow lately. Its threads race on the count, which does no harm. */
public final class Pace {
    private static final long SLOW_NANOS = Duration.ofMillis(1).toNanos();
    private static final int QUICK_RUNS_TO_RECOVER = 32;

    private volatile int runsOwed;

    public boolean isSlow() {
        return runsOwed > 0;
    }

    public void stalled() {
        runsOwed = QUICK_RUNS_TO_RECOVER;
    }

    /** Runs a task that was kept off the loop, and learns from its time. */
    public void measure(Runnable task) {
        long start = System.nanoTime();
        task.run();
        int owed = runsOwed;
        if (System.nanoTime() - start > SLOW_NANOS) {
            stalled();
        } else if (owed > 0) {
            runsOwed = owed - 1;
        }
    }
}
