package dev.sidon.client.http;

import java.time.Duration;
import java.util.Optional;

/** Decides what follows a 503 response with a {@code Retry-After} header. */
@FunctionalInterface
public interface RetryAfterHook {
    /**
     * Returns how long to wait before the next request, or nothing to fail with the refusal.
     *
     * @param asked the wait that the server asked for
     * @param retry 1 for the first retry
     */
    Optional<Duration> delay(HandshakeException refusal, Duration asked, int retry);

    /** Waits as asked, but gives up after so many retries, or when asked to wait longer than the limit. */
    static RetryAfterHook within(int retries, Duration longestWait) {
        return (refusal, asked, retry) ->
                retry <= retries && asked.compareTo(longestWait) <= 0 ? Optional.of(asked) : Optional.empty();
    }
}
