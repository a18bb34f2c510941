package dev.sidon.server.handshake;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Agreement;
import dev.sidon.endpoint.engine.Assignment;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.endpoint.engine.Witness;
import dev.sidon.framing.FrameWriter;
import dev.sidon.framing.http.BadHandshake;
import dev.sidon.framing.http.OpeningHandshake;
import dev.sidon.framing.http.RequestTarget;
import dev.sidon.framing.http.Syntax;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.Upgrade;
import dev.sidon.server.UpgradeRequest;
import dev.sidon.server.deploy.LiveEndpoint;
import dev.sidon.server.deploy.Renewable;
import dev.sidon.server.routing.Router.Match;
import java.net.InetAddress;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers handshake requests: negotiation, then a seat, then an instance. Thread-safe. */
public final class Reception {
    private final Engine engine;
    private final Extensions extensions;
    private final Supplier<Settings> settings;
    private final Seats seats = new Seats();

    public Reception(Engine engine, Extensions extensions, Supplier<Settings> settings) {
        this.engine = engine;
        this.extensions = extensions;
        this.settings = settings;
    }

    public static Upgrade.Refused refusal(BadHandshake fault) {
        return new Upgrade.Refused(
                fault.status(), OpeningHandshake.refusal(fault.status()).toMap(), String.valueOf(fault.getMessage()));
    }

    /** Runs users' code, and so may block. */
    public Upgrade answer(UpgradeRequest request, @Nullable Match<LiveEndpoint> match) {
        if (match == null) {
            return refusal(new BadHandshake(404, "there is no endpoint at " + Syntax.shown(request.path())));
        }
        try {
            return admit(request, match.target(), match.parameters());
        } catch (BadHandshake fault) {
            return refusal(fault);
        }
    }

    private Admission admit(UpgradeRequest request, LiveEndpoint endpoint, Map<String, String> parameters)
            throws BadHandshake {
        Negotiation negotiation = new Negotiation(endpoint.blueprint(), request, extensions);
        Negotiation.Result result = negotiation.run(settings.get().get(ServerSettings.ALLOWED_ORIGINS));
        InetAddress address = request.remoteAddress().getAddress();
        int endpointLimit = endpoint.blueprint().settings().get(ServerSettings.MAX_SESSIONS, Integer.MAX_VALUE);
        String full = seats.take(endpoint.route(), endpointLimit, address, settings.get());
        if (full != null) {
            Agreement agreement = agreement(request, endpoint, result, Witness.NONE);
            return new Admission(result.response(), agreement, TurnAway.assignment(engine, full), endpoint);
        }
        Ticket ticket =
                new Ticket(endpoint.route(), address, endpoint.handoverTimeout().isZero() ? null : request);
        try {
            Assignment assignment =
                    new Assignment(endpoint.group(), negotiation.newInstance(), negotiation.config(), parameters);
            return new Admission(result.response(), agreement(request, endpoint, result, ticket), assignment, endpoint);
        } catch (BadHandshake e) {
            ticket.onEnded();
            result.extensions().close();
            throw e;
        }
    }

    private static Agreement agreement(
            UpgradeRequest request, LiveEndpoint endpoint, Negotiation.Result result, Witness witness) {
        RequestTarget target =
                request instanceof ParsedRequest own ? own.target() : RequestTarget.of(request.getRequestURI());
        return new Agreement(
                FrameWriter.SERVER,
                endpoint.share(target),
                result.subprotocol(),
                result.extensions(),
                request.getUserPrincipal(),
                null,
                witness);
    }

    /** A session's seat, and its request if a successor may want to see it. */
    private final class Ticket implements Witness, Renewable {
        private final String route;
        private final InetAddress address;
        private final @Nullable UpgradeRequest request;

        Ticket(String route, InetAddress address, @Nullable UpgradeRequest request) {
            this.route = route;
            this.address = address;
            this.request = request;
        }

        @Override
        public void onEnded() {
            seats.free(route, address);
        }

        @Override
        public boolean isRenewable() {
            return request != null;
        }

        @Override
        public Assignment renew(LiveEndpoint successor, Map<String, String> pathParameters, Agreement agreement)
                throws BadHandshake {
            if (request == null) {
                throw new IllegalStateException("the request was not kept");
            }
            Negotiation negotiation = new Negotiation(successor.blueprint(), request, extensions);
            Negotiation.Result again = negotiation.run(settings.get().get(ServerSettings.ALLOWED_ORIGINS));
            again.extensions().close(); // the connection keeps those that it has
            String inUse = agreement.subprotocol();
            if (!inUse.isEmpty()
                    && !inUse.equals(again.subprotocol())
                    && !negotiation.config().getSubprotocols().contains(inUse)) {
                throw new BadHandshake(403, "the new endpoint does not speak " + Syntax.shown(inUse));
            }
            return new Assignment(successor.group(), negotiation.newInstance(), negotiation.config(), pathParameters);
        }
    }
}
