package dev.sidon.framing.extension;

import org.jspecify.annotations.Nullable;

/** A parameter in {@code Sec-WebSocket-Extensions}; a bare name has a null value. */
public record ExtensionParameter(String name, @Nullable String value) {}
