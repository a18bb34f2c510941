package dev.sidon.server.deploy;

import dev.sidon.endpoint.SessionObserver;
import dev.sidon.endpoint.SidonSession;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.server.ServerObserver;
import dev.sidon.server.SidonServer;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells a server's observers of its endpoints, and has them follow those endpoints' sessions. Thread-safe. */
public final class Observers {
    private static final System.Logger LOG = System.getLogger(Observers.class.getName());

    private record Watch(ServerObserver observer, SidonServer server, LiveEndpoint endpoint)
            implements SessionGroup.Watcher {
        @Override
        public SessionObserver onOpened(SidonSession session) {
            return observer.onOpened(server, endpoint, session);
        }
    }

    private final SidonServer server;
    private final List<ServerObserver> present = new CopyOnWriteArrayList<>();
    private final Set<LiveEndpoint> deployed = new LinkedHashSet<>();
    private final Set<LiveEndpoint> unrouted = new HashSet<>();

    public Observers(SidonServer server) {
        this.server = server;
    }

    public synchronized void add(ServerObserver observer) {
        if (!present.contains(observer)) {
            tell(observer, it -> it.onStarted(server));
            deployed.forEach(endpoint -> tell(observer, it -> it.onDeployed(server, endpoint)));
            present.add(observer);
            watchAll();
        }
    }

    public synchronized void remove(ServerObserver observer) {
        if (present.remove(observer)) {
            watchAll();
            deployed.forEach(endpoint -> tell(observer, it -> it.onWithdrawn(server, endpoint)));
            tell(observer, it -> it.onStopped(server));
        }
    }

    public void refused(int code) {
        present.forEach(observer -> tell(observer, it -> it.onRefused(server, code)));
    }

    public void close() {
        present.forEach(this::remove);
    }

    synchronized void deployed(LiveEndpoint endpoint) {
        deployed.add(endpoint);
        present.forEach(observer -> tell(observer, it -> it.onDeployed(server, endpoint)));
        watch(endpoint);
    }

    /** Its sessions are followed, but it is not announced. */
    synchronized void adopt(LiveEndpoint endpoint) {
        unrouted.add(endpoint);
        watch(endpoint);
    }

    synchronized void withdrawn(LiveEndpoint endpoint) {
        unrouted.remove(endpoint);
        if (deployed.remove(endpoint)) {
            present.forEach(observer -> tell(observer, it -> it.onWithdrawn(server, endpoint)));
        }
    }

    private void watchAll() {
        deployed.forEach(this::watch);
        unrouted.forEach(this::watch);
    }

    private void watch(LiveEndpoint endpoint) {
        endpoint.group()
                .watchWith(present.stream()
                        .<SessionGroup.Watcher>map(observer -> new Watch(observer, server, endpoint))
                        .toList());
    }

    private static void tell(ServerObserver observer, Consumer<ServerObserver> event) {
        try {
            event.accept(observer);
        } catch (RuntimeException | LinkageError e) {
            LOG.log(Level.WARNING, "The observer " + observer.getClass().getName() + " failed", e);
        }
    }
}
