import org.jspecify.annotations.NullMarked;

/** The Jakarta WebSocket API for OSGi. Off OSGi, use the Jakarta jars. */
@NullMarked
module dev.sidon.api {
    requires static org.jspecify;
    requires osgi.core;
}
