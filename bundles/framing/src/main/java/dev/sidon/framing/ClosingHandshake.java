package dev.sidon.framing;

/**
 * Who has said goodbye (RFC 6455, section 7). Closing a socket with unread input resets it and can destroy our close
 * frame, so TCP is ended by halves: the output first, while the input is drained. Not thread-safe.
 */
public final class ClosingHandshake {
    private final Role role;
    private boolean sent;
    private boolean received;
    private boolean failed;

    public ClosingHandshake(Role role) {
        this.role = role;
    }

    /** Returns true once: to the caller who is to send the close frame. */
    public boolean claimCloseFrame() {
        boolean first = !sent;
        sent = true;
        return first;
    }

    public void closeFrameReceived() {
        received = true;
    }

    /** The input is broken or has ended, so no close frame will be read from it. */
    public void fail() {
        failed = true;
    }

    /** Whether to end our half of TCP. After a clean exchange a client leaves the first move to the server. */
    public boolean shouldEndOutput() {
        return failed || (sent && received && role == Role.SERVER);
    }
}
