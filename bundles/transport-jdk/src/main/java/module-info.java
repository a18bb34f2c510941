import org.jspecify.annotations.NullMarked;

/** Pipes over the JDK's non-blocking sockets. */
@NullMarked
module dev.sidon.transport.jdk {
    requires static org.jspecify;
    requires transitive dev.sidon.transport;

    exports dev.sidon.transport.jdk;

    provides dev.sidon.transport.Transport with
            dev.sidon.transport.jdk.JdkTransport;
}
