package dev.sidon.transport;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The outcome of writing. Called once, on any thread, perhaps from within a call to the pipe; it must not block. */
@FunctionalInterface
public interface Completion {
    /** Takes null if the bytes were sent. */
    void done(@Nullable IOException failure);
}
