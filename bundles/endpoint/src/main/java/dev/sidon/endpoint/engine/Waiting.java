package dev.sidon.endpoint.engine;

import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Bounded waits for sessions, whose callbacks may take any time. */
public final class Waiting {
    private Waiting() {}

    /** Returns whether all ended in time. An interrupt ends the wait, and stays set. */
    @SuppressWarnings("FutureReturnValueIgnored") // the stage only counts
    public static boolean forAll(Collection<? extends CompletableFuture<?>> steps, Duration patience) {
        CountDownLatch left = new CountDownLatch(steps.size());
        steps.forEach(step -> step.whenComplete((result, failure) -> left.countDown()));
        try {
            return left.await(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
