import org.jspecify.annotations.NullMarked;

/** Pipes within one JVM, for unit tests. */
@NullMarked
module dev.sidon.transport.memory {
    requires static org.jspecify;
    requires transitive dev.sidon.transport;

    exports dev.sidon.transport.memory;
}
