import org.jspecify.annotations.NullMarked;

/** Takes endpoint instances from a CDI container. */
@NullMarked
module dev.sidon.cdi {
    requires static org.jspecify;
    requires transitive dev.sidon.endpoint;
    requires transitive jakarta.cdi;

    exports dev.sidon.cdi;

    provides dev.sidon.endpoint.InstanceSource with
            dev.sidon.cdi.CdiInstances;
}
