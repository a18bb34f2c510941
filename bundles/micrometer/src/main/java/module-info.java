import org.jspecify.annotations.NullMarked;

/** Micrometer meters for servers and endpoints. */
@NullMarked
@SuppressWarnings("requires-transitive-automatic") // Micrometer has no module descriptor
module dev.sidon.micrometer {
    requires static org.jspecify;
    requires static org.osgi.service.component.annotations;
    requires static osgi.core;
    requires transitive dev.sidon.server;
    requires transitive micrometer.core;
    requires dev.sidon.statistics;

    exports dev.sidon.micrometer;
}
