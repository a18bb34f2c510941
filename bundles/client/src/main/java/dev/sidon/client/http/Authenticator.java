package dev.sidon.client.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Answers the challenges of one HTTP authentication scheme. It may block, and serves many connections at once. */
@FunctionalInterface
public interface Authenticator {
    /**
     * Returns the whole value of the {@code Authorization} or {@code Proxy-Authorization} header, with the scheme's
     * name, or null to leave the challenge to another scheme or give up.
     */
    @Nullable
    String answer(Challenge challenge) throws IOException;
}
