package dev.sidon.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.framing.http.Headers;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** The answer to a plain GET. Immutable. */
public final class Page {
    private final int status;
    private final Headers headers;
    private final byte[] body;

    private Page(int status, Headers headers, byte[] body) {
        this.status = status;
        this.headers = headers;
        this.body = body;
    }

    /** Text of a media type such as {@code text/html}, sent as UTF-8. */
    public static Page of(String mediaType, String text) {
        return new Page(200, new Headers().add("Content-Type", mediaType + "; charset=utf-8"), text.getBytes(UTF_8));
    }

    /** Reads a UTF-8 file that lies beside a class. */
    public static Page ofResource(String mediaType, Class<?> neighbour, String name) throws IOException {
        try (InputStream content = neighbour.getResourceAsStream(name)) {
            if (content == null) {
                throw new FileNotFoundException("there is no resource " + name + " beside " + neighbour.getName()
                        + "; in a module, open its package to dev.sidon.server");
            }
            return of(mediaType, new String(content.readAllBytes(), UTF_8));
        }
    }

    public Page withStatus(int other) {
        if (other < 200 || other > 599) {
            throw new IllegalArgumentException("a page's status is from 200 to 599, not " + other);
        }
        return new Page(other, headers, body);
    }

    /** Throws {@link IllegalArgumentException} for what HTTP cannot carry, such as a line break. */
    public Page withHeader(String name, String value) {
        return new Page(status, Headers.of(headers.toMap()).add(name, value), body);
    }

    public int status() {
        return status;
    }

    public Map<String, List<String>> headers() {
        return headers.toMap();
    }

    public byte[] body() {
        return body.clone();
    }
}
