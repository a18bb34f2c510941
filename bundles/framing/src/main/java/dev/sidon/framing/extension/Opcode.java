package dev.sidon.framing.extension;

/** The kinds of frame (RFC 6455, section 5.2). */
public enum Opcode {
    CONTINUATION(0),
    TEXT(1),
    BINARY(2),
    CLOSE(8),
    PING(9),
    PONG(10);

    private final int code;

    Opcode(int code) {
        this.code = code;
    }

    /** The four bits on the wire. */
    public int code() {
        return code;
    }

    public boolean isControl() {
        return code >= 8;
    }
}
