import org.jspecify.annotations.NullMarked;

/** The Jakarta WebSocket client. */
@NullMarked
module dev.sidon.client {
    requires static org.jspecify;
    requires transitive dev.sidon.endpoint;
    requires transitive dev.sidon.framing;
    requires transitive dev.sidon.transport;

    exports dev.sidon.client;
}
