package dev.sidon.whiteboard;

/** The names of the service properties that the whiteboard reads. */
public final class WhiteboardProperties {
    /** {@code true} marks an endpoint service. */
    public static final String ENDPOINT = "osgi.jakarta.websocket.endpoint.implementor";

    /** The path of an endpoint service. It overrides the annotation's or the config's. */
    public static final String ENDPOINT_PATH = "osgi.jakarta.websocket.endpoint.path";

    /** {@code true} marks a configurator service. */
    public static final String CONFIGURATOR = "osgi.jakarta.websocket.configurator.implementor";

    /** The path, or paths, of the endpoints that a configurator service is for. */
    public static final String CONFIGURATOR_PATH = "osgi.jakarta.websocket.configurator.endpointPath";

    /** A filter over a server's name and settings, which picks the servers of an endpoint service. */
    public static final String SERVER_TARGET = "sidon.server.target";

    /** Put before the key of a setting, it gives an endpoint service its own value. */
    public static final String SETTING_PREFIX = "sidon.";

    private WhiteboardProperties() {}
}
