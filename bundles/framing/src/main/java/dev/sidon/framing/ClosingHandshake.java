package dev.sidon.framing;

/**
 * Who has said goodbye (RFC 6455, section 7). Closing a socket with unread input resets it and can destroy our close
 * frame, so TCP is ended by halves: the output first, while the input is drained. Not thread-safe.
 */
public final class ClosingHandshake {
    private final Role role;
    private boolean sent;
    private boolean received;
    private boolean unreadable;
    private boolean ended;

    public ClosingHandshake(Role role) {
        this.role = role;
    }

    public void closeFrameSent() {
        sent = true;
    }

    public void closeFrameReceived() {
        received = true;
    }

    /** The input is broken, so no close frame will be read from it. */
    public void closeFrameUnreadable() {
        unreadable = true;
    }

    public void inputEnded() {
        ended = true;
    }

    /** Whether to end our half of TCP. After a clean exchange a client leaves the first move to the server. */
    public boolean shouldEndOutput() {
        return ended || (sent && (unreadable || (received && role == Role.SERVER)));
    }
}
