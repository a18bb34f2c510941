package dev.sidon.statistics;

/** The way that a message went. */
public enum Flow {
    RECEIVED,
    SENT
}
