package dev.sidon.server.deploy;

import dev.sidon.endpoint.engine.Connection;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.framing.http.RequestTarget;
import dev.sidon.server.Deployment;
import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A blueprint in service, with its sessions. Thread-safe. */
public final class LiveEndpoint implements Deployment {
    private final Deployments owner;
    private final Blueprint blueprint;
    private final SessionGroup group;
    private final String route;
    private final Arrivals arrivals = new Arrivals();
    private volatile @Nullable RequestTarget lastTarget;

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

    /** Announces a session, unless the endpoint is withdrawn. {@link #endArrival} must follow. */
    public boolean beginArrival() {
        return arrivals.begin();
    }

    /** Takes the session if it has joined. One that joined a withdrawn endpoint leaves it again. */
    @SuppressWarnings("FutureReturnValueIgnored") // the stage only counts
    public void endArrival(@Nullable Connection joined) {
        if (joined != null && isWithdrawn()) {
            owner.retire(this, joined).whenComplete((released, failure) -> arrivals.end());
        } else {
            arrivals.end();
        }
    }

    boolean isWithdrawn() {
        return arrivals.isClosed();
    }

    /** The future completes when no session is on its way here any more. */
    CompletableFuture<?> markWithdrawn() {
        return arrivals.close();
    }
}
