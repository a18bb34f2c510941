package dev.sidon.cluster.hazelcast;

import com.hazelcast.core.HazelcastInstance;
import dev.sidon.endpoint.Settings;
import dev.sidon.server.Cluster;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Joins a cluster through the user's Hazelcast, or through a member that it starts from the server's settings. */
public final class HazelcastProvider implements Cluster.Provider {
    private final @Nullable HazelcastInstance supplied;

    /** Starts a member for each server that has {@code cluster.members}. */
    public HazelcastProvider() {
        this(null);
    }

    /** With an instance, every server joins, and of the cluster settings only name, timeout and backlog count. */
    public HazelcastProvider(@Nullable HazelcastInstance supplied) {
        this.supplied = supplied;
    }

    @Override
    public boolean appliesTo(Settings settings) {
        return supplied != null || Cluster.Provider.super.appliesTo(settings);
    }

    @Override
    public Cluster join(String nodeId, Settings settings, Cluster.Listener listener) throws IOException {
        if (supplied != null) {
            return new HazelcastCluster(supplied, () -> {}, nodeId, settings, listener);
        }
        HazelcastInstance member = EmbeddedMember.start(settings);
        try {
            return new HazelcastCluster(member, member::shutdown, nodeId, settings, listener);
        } catch (RuntimeException e) {
            member.shutdown();
            throw e;
        }
    }
}
