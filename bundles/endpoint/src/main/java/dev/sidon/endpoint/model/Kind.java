package dev.sidon.endpoint.model;

/** The native message types. A session has at most one handler for each. */
public enum Kind {
    TEXT,
    BINARY,
    PONG
}
