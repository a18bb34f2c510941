package dev.sidon.endpoint;

/** What a {@link SessionObserver} tells messages apart by. */
public enum MessageKind {
    TEXT,
    BINARY,
    /** Pings, pongs and close frames, keepalives too. */
    CONTROL
}
