import org.jspecify.annotations.NullMarked;

/** RFC 6455 with no I/O, threads or Jakarta types. */
@NullMarked
@SuppressWarnings("module") // the friends are built later
module dev.sidon.framing {
    requires static org.jspecify;

    exports dev.sidon.framing.extension;
    exports dev.sidon.framing to
            dev.sidon.endpoint,
            dev.sidon.client,
            dev.sidon.server;
    exports dev.sidon.framing.http to
            dev.sidon.endpoint,
            dev.sidon.client,
            dev.sidon.server,
            dev.sidon.transport.servlet;
}
