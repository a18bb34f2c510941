package dev.sidon.server.handshake;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The {@code allowed.origins} setting, in which an empty list allows any. */
public final class Origins {
    private Origins() {}

    public static List<String> parse(String text) {
        if (text.isEmpty() || text.equalsIgnoreCase("any") || text.equals("*")) {
            return List.of();
        }
        List<String> origins = Arrays.stream(text.split(","))
                .filter(each -> !each.isBlank())
                .map(Origins::normal)
                .toList();
        if (origins.isEmpty()
                || !origins.stream().allMatch(each -> each.matches("null|[a-z][a-z0-9+.-]*://[^/*?#\\s]+"))) {
            throw new IllegalArgumentException("write any, or origins such as https://app.example, with no path or *");
        }
        return origins;
    }

    static boolean allow(List<String> allowed, @Nullable String origin) {
        return allowed.isEmpty() || origin == null || allowed.contains(normal(origin));
    }

    /** As a browser writes it (RFC 6454, section 6.2). */
    private static String normal(String origin) {
        return origin.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("/$", "")
                .replaceFirst("^(http://.*):80$", "$1")
                .replaceFirst("^(https://.*):443$", "$1");
    }
}
