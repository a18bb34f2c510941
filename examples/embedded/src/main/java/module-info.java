/** A program with a WebSocket server inside. */
module dev.sidon.examples.embedded {
    requires dev.sidon.server;

    // Sidon creates endpoints and calls their annotated methods by reflection.
    opens dev.sidon.examples.embedded to
            dev.sidon.endpoint;
}
