package dev.sidon.server.handshake;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Agreement;
import dev.sidon.endpoint.engine.Assignment;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.endpoint.engine.Witness;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.FrameWriter;
import dev.sidon.framing.http.BadHandshake;
import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.OpeningHandshake;
import dev.sidon.framing.http.Syntax;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.Upgrade;
import dev.sidon.server.UpgradeRequest;
import dev.sidon.server.deploy.Deployments;
import dev.sidon.server.deploy.LiveEndpoint;
import dev.sidon.server.deploy.Observers;
import dev.sidon.server.deploy.Renewable;
import dev.sidon.server.routing.Router.Match;
import java.net.InetAddress;
import java.security.Principal;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers handshake requests: guards, negotiation, a seat, and then an instance. Thread-safe. */
public final class Reception {
    private final Engine engine;
    private final Deployments deployments;
    private final Extensions extensions;
    private final Guards guards;
    private final Observers observers;
    private final Supplier<Settings> settings;
    private final Seats seats = new Seats();

    public Reception(
            Engine engine,
            Deployments deployments,
            Extensions extensions,
            Guards guards,
            Observers observers,
            Supplier<Settings> settings) {
        this.engine = engine;
        this.deployments = deployments;
        this.extensions = extensions;
        this.guards = guards;
        this.observers = observers;
        this.settings = settings;
    }

    /** The answer to a request that could not be read. */
    public Upgrade.Refused refuse(BadHandshake fault) {
        return refuse(new Refusal(fault), Trace.off());
    }

    /** Runs users' code, and so may block. */
    public Upgrade answer(UpgradeRequest request, @Nullable Match<LiveEndpoint> match) {
        Trace trace = Trace.off();
        try {
            Headers asked = headersOf(request);
            trace = Trace.of(asked, settings.get());
            if (trace.isFull()) {
                deployments.explain(request.path()).forEach(trace::detail);
            }
            if (match == null) {
                throw noEndpointAt(request);
            }
            trace.note("the endpoint at " + match.target().path() + " is chosen");
            return admit(vet(request, asked, match, trace), asked, match, trace);
        } catch (BadHandshake fault) {
            return refuse(new Refusal(fault), trace);
        } catch (Refusal refusal) {
            return refuse(refusal, trace);
        }
    }

    private Upgrade.Refused refuse(Refusal refusal, Trace trace) {
        trace.note("refused with " + refusal.status + ": " + refusal.reason());
        trace.addTo(refusal.headers);
        observers.refused(refusal.status);
        return new Upgrade.Refused(refusal.status, refusal.headers.toMap(), refusal.reason());
    }

    private Visitor vet(UpgradeRequest request, Headers asked, Match<LiveEndpoint> match, Trace trace)
            throws BadHandshake, Refusal {
        Settings current = settings.get();
        Forwarding forwarding = new Forwarding(AddressRange.parseAll(current.get(ServerSettings.TRUSTED_PROXIES)));
        Set<String> required = new HashSet<>(current.get(ServerSettings.GUARDS));
        required.addAll(match.target().blueprint().guards());
        return guards.check(
                Visitor.of(request, match.parameters(), forwarding.clientOf(request.remoteAddress(), asked)),
                required,
                trace);
    }

    private static BadHandshake noEndpointAt(UpgradeRequest request) {
        return new BadHandshake(404, "there is no endpoint at " + Syntax.shown(request.path()));
    }

    private Admission admit(Visitor visitor, Headers asked, Match<LiveEndpoint> match, Trace trace)
            throws BadHandshake {
        if (!match.target().beginArrival()) {
            throw noEndpointAt(visitor);
        }
        try {
            return negotiate(visitor, asked, match, trace);
        } catch (BadHandshake | RuntimeException | Error e) {
            match.target().endArrival(null);
            throw e;
        }
    }

    private Admission negotiate(Visitor visitor, Headers asked, Match<LiveEndpoint> match, Trace trace)
            throws BadHandshake {
        LiveEndpoint endpoint = match.target();
        Negotiation negotiation = new Negotiation(endpoint.blueprint(), visitor, asked, extensions);
        Negotiation.Result result = negotiation.run(settings.get().get(ServerSettings.ALLOWED_ORIGINS));
        InetAddress address = visitor.remoteAddress().getAddress();
        String full = seats.take(endpoint.route(), endpoint.blueprint().maxSessions(), address, settings.get());
        tell(trace, result, full);
        if (full != null) {
            observers.refused(CloseStatus.TRY_AGAIN_LATER);
            Agreement agreement = agreement(visitor, endpoint, result, Witness.NONE);
            return new Admission(result.response(), agreement, TurnAway.assignment(engine, full), endpoint);
        }
        Ticket ticket =
                new Ticket(endpoint.route(), address, endpoint.handoverTimeout().isZero() ? null : visitor.original());
        try {
            Assignment assignment = new Assignment(
                    endpoint.group(), negotiation.newInstance(), negotiation.config(), match.parameters());
            return new Admission(result.response(), agreement(visitor, endpoint, result, ticket), assignment, endpoint);
        } catch (BadHandshake e) {
            ticket.onEnded();
            result.extensions().close();
            throw e;
        }
    }

    private static void tell(Trace trace, Negotiation.Result result, @Nullable String full) {
        if (trace.isFull()) {
            trace.detail("the subprotocol is " + (result.subprotocol().isEmpty() ? "none" : result.subprotocol()));
            trace.detail("the extensions are " + result.response().all(OpeningHandshake.EXTENSIONS));
        }
        trace.note(full == null ? "accepted" : "closing with 1013: " + full);
        trace.addTo(result.response());
    }

    private static Agreement agreement(
            Visitor visitor, LiveEndpoint endpoint, Negotiation.Result result, Witness witness) {
        return new Agreement(
                FrameWriter.SERVER,
                endpoint.share(visitor.target()),
                result.subprotocol(),
                result.extensions(),
                visitor.getUserPrincipal(),
                visitor.forwardedFor(),
                null,
                witness);
    }

    private static Headers headersOf(UpgradeRequest request) throws BadHandshake {
        try {
            return request instanceof ParsedRequest own ? own.head().headers() : Headers.of(request.getHeaders());
        } catch (IllegalArgumentException e) {
            throw new BadHandshake(String.valueOf(e.getMessage()));
        }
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
            UpgradeRequest stored = Objects.requireNonNull(request, "the request was not kept");
            Headers asked = headersOf(stored);
            Negotiation negotiation = new Negotiation(
                    successor.blueprint(),
                    vetAgain(stored, asked, new Match<>(successor, pathParameters), agreement),
                    asked,
                    extensions);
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

        private Visitor vetAgain(
                UpgradeRequest stored, Headers asked, Match<LiveEndpoint> successor, Agreement agreement)
                throws BadHandshake {
            try {
                Visitor visitor = vet(stored, asked, successor, Trace.off());
                if (!nameOf(visitor.getUserPrincipal()).equals(nameOf(agreement.principal()))) {
                    throw new BadHandshake(403, "the new endpoint's guards see another user; connect again");
                }
                return visitor;
            } catch (Refusal refusal) {
                throw new BadHandshake(refusal.status, refusal.reason());
            }
        }
    }

    private static Optional<String> nameOf(@Nullable Principal principal) {
        return Optional.ofNullable(principal).map(Principal::getName);
    }
}
