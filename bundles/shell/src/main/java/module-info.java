import org.jspecify.annotations.NullMarked;

/** Gogo commands that show servers, endpoints, failures and sessions. */
@NullMarked
module dev.sidon.shell {
    requires static org.jspecify;
    requires static org.osgi.service.component.annotations;
    requires dev.sidon.whiteboard;
    requires osgi.core;
}
