import org.jspecify.annotations.NullMarked;

/** MXBeans for servers, endpoints and sessions. */
@NullMarked
module dev.sidon.jmx {
    requires static org.jspecify;
    requires static org.osgi.service.component.annotations;
    requires static osgi.core;
    requires transitive dev.sidon.server;
    requires dev.sidon.statistics;
    requires java.management;

    exports dev.sidon.jmx;
}
