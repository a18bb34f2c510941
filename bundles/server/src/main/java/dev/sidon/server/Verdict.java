package dev.sidon.server;

import dev.sidon.framing.http.Headers;
import java.security.Principal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A guard's answer. */
public sealed interface Verdict {
    /** Has no objection, and leaves the principal as it is. */
    static Verdict pass() {
        return new Admit(null, Set.of());
    }

    static Verdict admit(String userName, String... roles) {
        return admit(new User(userName), roles);
    }

    static Verdict admit(Principal principal, String... roles) {
        return new Admit(principal, Set.copyOf(List.of(roles)));
    }

    static Refuse refuse(int status, String reason) {
        return new Refuse(status, reason, Map.of());
    }

    record Admit(@Nullable Principal principal, Set<String> roles) implements Verdict {}

    /** The peer sees the reason, as plain text. */
    record Refuse(int status, String reason, Map<String, List<String>> headers) implements Verdict {
        public Refuse {
            if (status < 300 || status > 599) {
                throw new IllegalArgumentException("a refusal's status is from 300 to 599, not " + status);
            }
            headers = Collections.unmodifiableMap(Headers.of(headers).toMap());
        }

        /** Throws {@link IllegalArgumentException} for what HTTP cannot carry, such as a line break. */
        public Refuse withHeader(String name, String value) {
            return new Refuse(
                    status, reason, Headers.of(headers).add(name, value).toMap());
        }
    }
}
