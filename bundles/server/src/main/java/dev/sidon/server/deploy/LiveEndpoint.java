package dev.sidon.server.deploy;

import dev.sidon.endpoint.engine.Connection;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.framing.http.RequestTarget;
import dev.sidon.server.Deployment;
import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A blueprint in service, with its sessions. Thread-safe. */
public final class LiveEndpoint implements Deployment {
    private final Deployments owner;
    private final Blueprint blueprint;
    private final SessionGroup group;
    private final String route;
    private volatile @Nullable RequestTarget lastTarget;
    private volatile boolean withdrawn;

    LiveEndpoint(Deployments owner, Blueprint blueprint, SessionGroup group) {
        this.owner = owner;
        this.blueprint = blueprint;
        this.group = group;
        this.route = blueprint.template().route();
    }

    @Override
    public String path() {
        return blueprint.config().getPath();
    }

    @Override
    public Class<?> endpointClass() {
        return blueprint.model().type();
    }

    @Override
    public Set<Session> sessions() {
        return group.openSessions();
    }

    @Override
    public void broadcast(String text) {
        group.broadcast(text);
    }

    @Override
    public void broadcast(ByteBuffer data) {
        group.broadcast(data);
    }

    @Override
    public void close() {
        owner.withdraw(this);
    }

    public Blueprint blueprint() {
        return blueprint;
    }

    public SessionGroup group() {
        return group;
    }

    public String route() {
        return route;
    }

    public Duration handoverTimeout() {
        return owner.handoverTimeout(this);
    }

    /** Most sessions of an endpoint come by the same URL, and so can share one copy of it. */
    public RequestTarget share(RequestTarget target) {
        RequestTarget last = lastTarget;
        if (last != null && last.equals(target)) {
            return last;
        }
        lastTarget = target;
        return target;
    }

    /** Called after a session has joined, as the endpoint may have been withdrawn during its handshake. */
    public void joined(Connection connection) {
        if (withdrawn) {
            owner.retireLate(this, connection);
        }
    }

    boolean isWithdrawn() {
        return withdrawn;
    }

    void markWithdrawn() {
        withdrawn = true;
    }
}
