package dev.sidon.server;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.server.deploy.Blueprint;
import dev.sidon.server.deploy.OwnSettings;
import dev.sidon.server.deploy.Recipe;
import dev.sidon.server.routing.PathTemplate;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.server.ServerEndpointConfig;

/** An endpoint to deploy, with what the Jakarta API has no place for. Immutable. */
public final class EndpointDefinition {
    private final Recipe recipe;

    private EndpointDefinition(Recipe recipe) {
        this.recipe = recipe;
    }

    /** A class with {@code @ServerEndpoint}. */
    public static EndpointDefinition of(Class<?> type) {
        return new EndpointDefinition(new Recipe(type, null, null, null, null, OwnSettings.NONE));
    }

    /** An annotated class or a subclass of {@code Endpoint}, at the given path. */
    public static EndpointDefinition of(Class<?> type, String path) {
        return of(type).withPath(path);
    }

    /** What the config leaves empty is taken from the class's annotation, if it has one. */
    public static EndpointDefinition of(ServerEndpointConfig config) {
        return new EndpointDefinition(
                new Recipe(config.getEndpointClass(), null, config, null, null, OwnSettings.NONE));
    }

    public EndpointDefinition withPath(String path) {
        return new EndpointDefinition(new Recipe(
                recipe.type(), path, recipe.config(), recipe.configurator(), recipe.instances(), recipe.settings()));
    }

    public EndpointDefinition withConfigurator(ServerEndpointConfig.Configurator configurator) {
        return new EndpointDefinition(new Recipe(
                recipe.type(), recipe.path(), recipe.config(), configurator, recipe.instances(), recipe.settings()));
    }

    /** The source stands behind the default configurator's {@code getEndpointInstance}. */
    public EndpointDefinition withInstances(InstanceSource instances) {
        return new EndpointDefinition(new Recipe(
                recipe.type(), recipe.path(), recipe.config(), recipe.configurator(), instances, recipe.settings()));
    }

    /**
     * Gives the endpoint its own {@code handover.timeout}, {@code max.message.size}, {@code max.sessions} or
     * {@code guards}. Throws
     * {@link IllegalArgumentException} for another key or a bad value.
     */
    public EndpointDefinition with(String key, String value) {
        OwnSettings settings = recipe.settings().with(key, value);
        return new EndpointDefinition(new Recipe(
                recipe.type(), recipe.path(), recipe.config(), recipe.configurator(), recipe.instances(), settings));
    }

    /** Empty if there is none, which {@link #validate} refuses. */
    public String path() {
        return recipe.effectivePath();
    }

    /** Equal for two definitions whose paths clash. */
    public String route() {
        return PathTemplate.routeOf(path());
    }

    /** Makes every check of a deployment, but for whether the path is free. */
    public void validate() throws DeploymentException {
        Blueprint.of(recipe, null, recipe.type().getClassLoader());
    }

    Recipe recipe() {
        return recipe;
    }
}
