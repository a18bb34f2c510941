package dev.sidon.whiteboard.servers;

import dev.sidon.server.EndpointDefinition;
import dev.sidon.server.SidonServer;
import dev.sidon.whiteboard.offers.Failure;
import dev.sidon.whiteboard.offers.Offer;
import dev.sidon.whiteboard.offers.Origin;
import dev.sidon.whiteboard.offers.Recipe;
import dev.sidon.whiteboard.runtime.FailureReason;
import jakarta.websocket.DeploymentException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which endpoint holds each route of one server. Thread-safe, but for {@link #award}. */
final class Routes {
    private final SidonServer server;
    private final Map<String, Placement> placed = new ConcurrentHashMap<>();

    Routes(SidonServer server) {
        this.server = server;
    }

    List<Placement> placements() {
        return placed.values().stream()
                .sorted(Comparator.comparing(placement -> placement.deployment().path()))
                .toList();
    }

    /** Gives each route to the first valid offer for it, and withdraws what is no longer offered. */
    void award(List<Offer> bestFirst, Consumer<Failure> failures) {
        Set<String> awarded = new HashSet<>();
        for (Offer offer : bestFirst) {
            try {
                consider(offer, awarded, failures);
            } catch (DeploymentException | RuntimeException | LinkageError e) {
                if (!offer.recipe().isGone()) {
                    failures.accept(offer.failure(FailureReason.INVALID_ENDPOINT, Failure.describe(e)));
                }
            }
        }
        placed.forEach((route, placement) -> {
            if (!placement.isAdded() && !awarded.contains(route)) {
                remove(route, placement);
            }
        });
    }

    private void consider(Offer offer, Set<String> awarded, Consumer<Failure> failures) throws DeploymentException {
        Recipe recipe = offer.recipe();
        for (Map.Entry<String, Placement> running : placed.entrySet()) {
            if (running.getValue().recipe().equals(recipe) && awarded.add(running.getKey())) {
                return;
            }
        }
        EndpointDefinition definition = recipe.define();
        definition.validate(); // first, so that a broken newcomer displaces nothing
        String route = definition.route();
        Placement holder = placed.get(route);
        if (holder != null && (holder.isAdded() || awarded.contains(route))) {
            failures.accept(offer.failure(FailureReason.SHADOWED, shadowedBy(holder)));
            return;
        }
        if (holder != null) {
            remove(route, holder);
        }
        if (deploy(recipe, definition, false)) {
            awarded.add(route);
        }
    }

    private static String shadowedBy(Placement holder) {
        return "%s is served by %s of bundle %d; choose another path%s"
                .formatted(
                        holder.deployment().path(),
                        holder.recipe().endpointClass().getName(),
                        holder.recipe().origin().bundleId(),
                        holder.isAdded() ? "" : ", or a higher service.ranking");
    }

    /** Deploys at once. A taken route is refused, but the same annotated class is ignored, as the specification says. */
    void add(Recipe recipe) throws DeploymentException {
        EndpointDefinition definition = recipe.define();
        for (Placement scanned = tryAdd(recipe, definition); scanned != null; scanned = tryAdd(recipe, definition)) {
            remove(definition.route(), scanned);
        }
    }

    /** The scan leaves added classes out, but may have come first. Its placement is then returned, to make way. */
    private synchronized @Nullable Placement tryAdd(Recipe recipe, EndpointDefinition definition)
            throws DeploymentException {
        Placement holder = placed.get(definition.route());
        if (holder != null && holder.recipe().endpointClass() == recipe.endpointClass()) {
            if (holder.isScanned()) {
                return holder;
            }
            if (recipe.config() == null) {
                return null;
            }
        }
        if (!deploy(recipe, definition, true)) {
            throw new IllegalStateException("This ServerContainer service has been released; get it again");
        }
        return null;
    }

    /** Returns false if the recipe's origin has left. */
    private synchronized boolean deploy(Recipe recipe, EndpointDefinition definition, boolean added)
            throws DeploymentException {
        if (recipe.isGone()) {
            return false;
        }
        placed.put(definition.route(), new Placement(recipe, server.deploy(definition), added));
        return true;
    }

    /** The origin must have left already, so that no deployment of it can follow. */
    void withdraw(Origin origin) {
        settled().forEach((route, placement) -> {
            if (placement.recipe().uses(origin)) {
                remove(route, placement);
            }
        });
    }

    /** Waits for a deployment that is under way. */
    private synchronized Map<String, Placement> settled() {
        return Map.copyOf(placed);
    }

    private void remove(String route, Placement placement) {
        placement.close(); // runs users' callbacks, so not under this object's lock
        placed.remove(route, placement);
    }
}
