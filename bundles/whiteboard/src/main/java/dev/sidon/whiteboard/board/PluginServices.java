package dev.sidon.whiteboard.board;

import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.server.Cluster;
import dev.sidon.server.HandshakeGuard;
import dev.sidon.server.PageSource;
import dev.sidon.server.ServerObserver;
import dev.sidon.whiteboard.servers.Plugins;
import dev.sidon.whiteboard.servers.Servers;
import java.util.List;
import org.osgi.framework.BundleContext;

/** Tracks the services that plug into servers. Thread-safe. */
final class PluginServices implements AutoCloseable {
    private final Servers servers;
    private final Collaborators<FrameExtension> extensions;
    private final Collaborators<HandshakeGuard> guards;
    private final Collaborators<ServerObserver> observers;
    private final Collaborators<PageSource> pages;
    private final Collaborators<Cluster.Provider> clusters;

    PluginServices(BundleContext context, Servers servers, Runnable changed) {
        this.servers = servers;
        extensions = new Collaborators<>(context, FrameExtension.class, changed, gone -> apply());
        guards = new Collaborators<>(context, HandshakeGuard.class, changed, gone -> apply());
        observers = new Collaborators<>(context, ServerObserver.class, changed, gone -> apply());
        pages = new Collaborators<>(context, PageSource.class, changed, gone -> apply());
        clusters = new Collaborators<>(context, Cluster.Provider.class, changed, gone -> apply());
    }

    void open() {
        all().forEach(Collaborators::open);
    }

    /** Locked, so that a pass cannot put back a service that has just left. */
    synchronized void apply() {
        servers.use(new Plugins(
                extensions.bestFirst(),
                guards.bestFirst(),
                observers.bestFirst(),
                pages.bestFirst(),
                clusters.bestFirst()));
    }

    @Override
    public void close() {
        all().forEach(Collaborators::close);
    }

    private List<Collaborators<?>> all() {
        return List.of(extensions, guards, observers, pages, clusters);
    }
}
