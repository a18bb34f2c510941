package dev.sidon.whiteboard.servers;

import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.server.Cluster;
import dev.sidon.server.HandshakeGuard;
import dev.sidon.server.PageSource;
import dev.sidon.server.ServerObserver;
import dev.sidon.server.SidonServer;
import java.util.List;
import java.util.function.Consumer;

/** The services that every server works with, each list the best first. */
public record Plugins(
        List<FrameExtension> extensions,
        List<HandshakeGuard> guards,
        List<ServerObserver> observers,
        List<PageSource> pages,
        List<Cluster.Provider> clusters) {

    static final Plugins NONE = new Plugins(List.of(), List.of(), List.of(), List.of(), List.of());

    /** Changes a server that has the plug-ins of {@code before}. */
    void replace(Plugins before, SidonServer server) {
        replace(before.extensions, extensions, server::addExtension, server::removeExtension);
        replace(before.guards, guards, server::addGuard, server::removeGuard);
        replace(before.observers, observers, server::addObserver, server::removeObserver);
        replace(before.pages, pages, server::addPages, server::removePages);
        server.useCluster(clusters.isEmpty() ? null : clusters.get(0));
    }

    /** Adds first, so that a guard's successor leaves no gap. */
    private static <T> void replace(List<T> before, List<T> now, Consumer<T> add, Consumer<T> remove) {
        now.stream().filter(fresh -> !before.contains(fresh)).forEach(add);
        before.stream().filter(old -> !now.contains(old)).forEach(remove);
    }
}
