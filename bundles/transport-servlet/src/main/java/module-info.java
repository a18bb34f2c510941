import org.jspecify.annotations.NullMarked;

/** Runs Sidon inside a WAR on a Servlet 6 container. */
@NullMarked
module dev.sidon.transport.servlet {
    requires static org.jspecify;
    requires transitive jakarta.servlet;
    requires dev.sidon.server;

    exports dev.sidon.transport.servlet;

    // The container makes the upgrade handler by reflection.
    opens dev.sidon.transport.servlet.pipe;

    uses dev.sidon.endpoint.InstanceSource;

    provides jakarta.servlet.ServletContainerInitializer with
            dev.sidon.transport.servlet.SidonInitializer;
}
