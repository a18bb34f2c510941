import org.jspecify.annotations.NullMarked;

/** A health route, Prometheus metrics and a live page. */
@NullMarked
module dev.sidon.console {
    requires static dev.sidon.whiteboard;
    requires static org.jspecify;
    requires static org.osgi.service.component.annotations;
    requires static osgi.core;
    requires transitive dev.sidon.server;
    requires dev.sidon.statistics;

    exports dev.sidon.console;

    opens dev.sidon.console.page to
            dev.sidon.server;
}
