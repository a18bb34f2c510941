package dev.sidon.client.http;

import jakarta.websocket.HandshakeResponse;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A response that ended the handshake. {@code connectToServer} throws it as the cause of a DeploymentException. */
public final class HandshakeException extends IOException implements HandshakeResponse {
    private static final long serialVersionUID = 1;

    /** Why the response ended the handshake. */
    public enum Reason {
        /** Its status is not 101, and the client was not set up to act on it. */
        REFUSED,
        /** It is a 101 that breaks a rule of RFC 6455. */
        INVALID_UPGRADE,
        /** It is a 401 or 407, and there are no credentials that fit. */
        UNAUTHORIZED,
        /** An HTTP proxy did not open the tunnel. */
        PROXY_REFUSED,
        MISSING_LOCATION,
        INVALID_LOCATION,
        REDIRECT_LOOP,
        TOO_MANY_REDIRECTS,
        /** It redirects from {@code wss} to {@code ws}. */
        INSECURE_REDIRECT
    }

    private final Reason reason;
    private final URI uri;
    private final int status;
    private final TreeMap<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final String body;

    public HandshakeException(
            String message, Reason reason, URI uri, int status, Map<String, List<String>> headers, String body) {
        super(message);
        this.reason = reason;
        this.uri = uri;
        this.status = status;
        this.body = body;
        headers.forEach((name, values) -> this.headers.put(name, List.copyOf(values)));
    }

    public Reason getReason() {
        return reason;
    }

    /** Who answered: the last address of any redirects, or the proxy. */
    public URI getUri() {
        return uri;
    }

    public int getStatus() {
        return status;
    }

    /** Names match in any case. Each header line is one value, never split at commas. */
    @Override
    public Map<String, List<String>> getHeaders() {
        return Collections.unmodifiableMap(headers);
    }

    /** The first 4 KiB of the body, read as UTF-8. */
    public String getBody() {
        return body;
    }
}
