package dev.sidon.whiteboard.servers;

import dev.sidon.server.Deployment;
import dev.sidon.whiteboard.offers.Origin;
import dev.sidon.whiteboard.offers.Recipe;

/** An endpoint that holds a route on one server. Thread-safe. */
public final class Placement {
    private final Recipe recipe;
    private final Deployment deployment;
    private final boolean added;
    private boolean closed;

    Placement(Recipe recipe, Deployment deployment, boolean added) {
        this.recipe = recipe;
        this.deployment = deployment;
        this.added = added;
    }

    public Recipe recipe() {
        return recipe;
    }

    public Deployment deployment() {
        return deployment;
    }

    /** Whether it came through a {@code ServerContainer}, so that no ranking displaces it. */
    boolean isAdded() {
        return added;
    }

    /** Whether it is an annotated class that was merely found in its bundle. */
    boolean isScanned() {
        return !added && recipe.config() == null && recipe.origin().serviceId() == Origin.NONE;
    }

    /** A second caller waits for the first, so a successor never meets a half-withdrawn endpoint. */
    synchronized void close() {
        if (!closed) {
            closed = true;
            deployment.close();
        }
    }
}
