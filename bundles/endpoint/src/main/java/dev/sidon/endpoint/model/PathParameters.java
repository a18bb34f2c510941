package dev.sidon.endpoint.model;

import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;

/** Reads {@code @PathParam}, which is part of the server API alone. */
@FunctionalInterface
public interface PathParameters {
    PathParameters NONE = parameter -> null;

    /** The path variable that a parameter asks for, or null. */
    @Nullable
    String nameOf(Parameter parameter);
}
