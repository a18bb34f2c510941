package dev.sidon.endpoint.model;

/** How a handler takes its messages. */
public enum Form {
    WHOLE,
    PARTS,
    STREAM
}
