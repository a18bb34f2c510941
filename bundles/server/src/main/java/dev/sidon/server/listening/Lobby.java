package dev.sidon.server.listening;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.deploy.Deployments;
import dev.sidon.server.handshake.Reception;
import dev.sidon.transport.Pipe;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The connections that are not sessions yet. When it is full the oldest goes, not the newest: a real client needs a
 * moment, so those that dawdle are the ones that lose. Thread-safe.
 */
public final class Lobby {
    final Engine engine;
    final Deployments deployments;
    final Reception reception;
    final Pages pages;
    private final Set<Pipe> waiting = new LinkedHashSet<>();

    public Lobby(Engine engine, Deployments deployments, Reception reception, Pages pages) {
        this.pages = pages;
        this.engine = engine;
        this.deployments = deployments;
        this.reception = reception;
    }

    void enter(Pipe pipe, Settings settings) {
        Pipe evicted = null;
        synchronized (this) {
            waiting.add(pipe);
            if (waiting.size() > settings.get(ServerSettings.MAX_HANDSHAKES)) {
                evicted = waiting.iterator().next();
                waiting.remove(evicted);
            }
        }
        if (evicted != null) {
            evicted.close();
        }
        new Greeting(this, pipe, settings).start();
    }

    synchronized void leave(Pipe pipe) {
        waiting.remove(pipe);
    }

    void clear() {
        List<Pipe> all;
        synchronized (this) {
            all = List.copyOf(waiting);
        }
        all.forEach(Pipe::close);
    }
}
