package dev.sidon.client.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A user's name and password. */
public record Credentials(String user, String password) {
    public Credentials {
        Objects.requireNonNull(user, "user");
        Objects.requireNonNull(password, "password");
    }

    /** The {@code user:password@} of an address, if it has one. */
    public static @Nullable Credentials in(URI uri) {
        String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
        int end = authority.lastIndexOf('@');
        if (end < 0) {
            return null;
        }
        String[] parts = authority.substring(0, end).split(":", 2);
        return new Credentials(decode(parts[0]), parts.length > 1 ? decode(parts[1]) : "");
    }

    /** The Basic scheme's answer (RFC 7617). */
    String basic() {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "Credentials[" + user + "]";
    }

    private static String decode(String part) {
        return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    }
}
