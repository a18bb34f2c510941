package dev.sidon.client;

import jakarta.websocket.CloseReason;
import java.time.Duration;
import java.util.Optional;

/**
 * Decides whether and when to connect again. Each method returns the time to wait, or nothing to give up. It is never
 * asked after the application has closed the session or the client, and one policy may serve many connections at once.
 */
public interface ReconnectPolicy {
    /** An open session has ended, and its endpoint has been told. */
    Optional<Duration> afterDisconnect(CloseReason reason);

    /**
     * Connecting has failed, for the first session or for a later one.
     *
     * @param failure what {@code connectToServer} would throw
     * @param failures how many times in a row, from 1
     */
    Optional<Duration> afterFailure(Exception failure, int failures);

    /** Like {@link #backoff(Duration, Duration, int)}, with no limit on the failures. */
    static ReconnectPolicy backoff(Duration first, Duration longest) {
        return backoff(first, longest, Integer.MAX_VALUE);
    }

    /**
     * Doubles the wait with each failure, from the first to the longest, and takes a random half to all of it, so that
     * clients do not return together. It gives up after so many failures in a row, and at once on a refusal that
     * waiting does not mend: any status below 500 but 408 and 429.
     */
    static ReconnectPolicy backoff(Duration first, Duration longest, int maxFailures) {
        return new Backoff(first, longest, maxFailures);
    }
}
