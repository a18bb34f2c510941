package dev.sidon.server.handshake;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sidon.endpoint.Settings;
import dev.sidon.framing.http.Headers;
import dev.sidon.server.ServerSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The story of one handshake, told in numbered response headers. Not thread-safe. */
final class Trace {
    private static final String OWN = "X-Sidon-Tracing-";
    private static final String TYRUS = "X-Tyrus-Tracing-";

    /** Proxies and clients refuse a head that is much larger. */
    private static final int MAX_DETAILS = 50;

    private static final int MAX_LENGTH = 200;

    private final @Nullable String prefix;
    private final boolean full;
    private final long start = System.nanoTime();
    private final List<String> lines = new ArrayList<>();
    private int details;

    private Trace(@Nullable String prefix, boolean full) {
        this.prefix = prefix;
        this.full = full;
    }

    static Trace off() {
        return new Trace(null, false);
    }

    /** A request that asks in Tyrus's headers is answered in them. */
    static Trace of(Headers request, Settings settings) {
        String mode = settings.get(ServerSettings.TRACING);
        if (mode.equals("off")) {
            return off();
        }
        boolean asTyrus = request.first(TYRUS + "Accept") != null || request.first(TYRUS + "Threshold") != null;
        String prefix = asTyrus ? TYRUS : OWN;
        if (!mode.equals("all") && request.first(prefix + "Accept") == null) {
            return off();
        }
        String level = Objects.requireNonNullElse(
                request.first(prefix + "Threshold"), settings.get(ServerSettings.TRACING_LEVEL));
        return new Trace(prefix, !level.equalsIgnoreCase("summary"));
    }

    boolean isFull() {
        return full;
    }

    void note(String message) {
        if (prefix != null) {
            String cut = message.substring(0, Math.min(message.length(), MAX_LENGTH));
            lines.add("[" + elapsedMillis() + " ms] " + cut.replaceAll("[^ -~]", "?"));
        }
    }

    void detail(String message) {
        if (full && details++ < MAX_DETAILS) {
            note(message);
        }
    }

    void addTo(Headers response) {
        if (details > MAX_DETAILS) {
            note(details - MAX_DETAILS + " details were left out");
        }
        for (int i = 0; i < lines.size(); i++) {
            response.add(prefix + (i < 10 ? "0" : "") + i, lines.get(i));
        }
    }

    private long elapsedMillis() {
        return NANOSECONDS.toMillis(System.nanoTime() - start);
    }
}
