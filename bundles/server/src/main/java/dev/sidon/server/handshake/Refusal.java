package dev.sidon.server.handshake;

import dev.sidon.framing.http.BadHandshake;
import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.OpeningHandshake;

/** Why a handshake ends in no session. The message is for the peer. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    final int status;
    final transient Headers headers;

    Refusal(int status, Headers headers, String reason) {
        super(reason, null, false, false);
        this.status = status;
        this.headers = headers;
    }

    Refusal(BadHandshake fault) {
        this(fault.status(), OpeningHandshake.refusal(fault.status()), String.valueOf(fault.getMessage()));
    }

    String reason() {
        return String.valueOf(getMessage());
    }
}
