import org.jspecify.annotations.NullMarked;

/** The Jakarta WebSocket client. */
@NullMarked
module dev.sidon.client {
    requires static org.jspecify;
    requires transitive dev.sidon.endpoint;
    requires transitive dev.sidon.framing;
    requires transitive dev.sidon.transport;
    requires dev.sidon.extensions;
    requires dev.sidon.transport.jdk;

    exports dev.sidon.client;
    exports dev.sidon.client.http;

    uses dev.sidon.framing.extension.FrameExtension;

    provides jakarta.websocket.ContainerProvider with
            dev.sidon.client.SidonContainerProvider;
}
