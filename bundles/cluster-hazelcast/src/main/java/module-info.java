import org.jspecify.annotations.NullMarked;

/** Joins servers into a cluster through Hazelcast. */
@NullMarked
@SuppressWarnings("requires-transitive-automatic") // Hazelcast has no module descriptor
module dev.sidon.cluster.hazelcast {
    requires static org.jspecify;
    requires transitive com.hazelcast.core;
    requires transitive dev.sidon.server;
    requires java.logging;

    exports dev.sidon.cluster.hazelcast;

    provides dev.sidon.server.Cluster.Provider with
            dev.sidon.cluster.hazelcast.HazelcastProvider;
}
