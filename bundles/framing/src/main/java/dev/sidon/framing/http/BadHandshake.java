package dev.sidon.framing.http;

import java.io.IOException;

/** An opening handshake that breaks a rule. The message is one line. */
public final class BadHandshake extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public BadHandshake(String rule) {
        this(400, rule);
    }

    public BadHandshake(int status, String rule) {
        super(rule);
        this.status = status;
    }

    /** What a server answers. */
    public int status() {
        return status;
    }
}
