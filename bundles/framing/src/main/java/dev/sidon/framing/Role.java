package dev.sidon.framing;

/** A side of the connection. Clients mask what they send, and servers close TCP first. */
public enum Role {
    CLIENT,
    SERVER
}
