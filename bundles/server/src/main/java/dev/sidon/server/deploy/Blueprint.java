package dev.sidon.server.deploy;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.endpoint.InstanceSource.Instance;
import dev.sidon.endpoint.model.EndpointModel;
import dev.sidon.server.routing.PathTemplate;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpointConfig.Configurator;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;

/** An endpoint that has passed every check. */
public record Blueprint(
        PathTemplate template,
        EffectiveConfig config,
        EndpointModel model,
        InstanceSource instances,
        OwnSettings settings) {

    /**
     * Checks a recipe.
     *
     * @param serverSource for a recipe that has none of its own
     * @param loader the context class loader for the endpoint's code
     */
    public static Blueprint of(Recipe recipe, @Nullable InstanceSource serverSource, @Nullable ClassLoader loader)
            throws DeploymentException {
        Class<?> type = recipe.type();
        try {
            checkKind(recipe);
            PathTemplate template = PathTemplate.parse(recipe.effectivePath());
            EffectiveConfig config = EffectiveConfig.of(recipe);
            InstanceSource source = recipe.instances() != null ? recipe.instances() : serverSource;
            InstanceSource instances = instancesOf(type, config.getConfigurator(), source);
            EndpointModel model = EndpointModel.of(type, config, Blueprint::pathParameter, loader);
            return new Blueprint(template, config, model, instances, recipe.settings());
        } catch (IllegalArgumentException e) {
            throw new DeploymentException(type.getName() + ": " + e.getMessage(), e);
        } catch (LinkageError | TypeNotPresentException e) {
            throw new DeploymentException(type.getName() + " needs a class that it cannot load: " + e, e);
        }
    }

    public Instance newInstance() throws InstantiationException {
        Instance instance = instances.create(model.type());
        if (!model.type().isInstance(instance.endpoint())) {
            instance.release().run();
            throw new InstantiationException(
                    "the instance made for " + model.type().getName() + " is not of that class");
        }
        return instance;
    }

    private static void checkKind(Recipe recipe) {
        boolean programmatic = Endpoint.class.isAssignableFrom(recipe.type());
        if (recipe.annotation() == null && recipe.config() == null && recipe.path() == null) {
            throw new IllegalArgumentException(
                    programmatic
                            ? "a subclass of Endpoint needs a path or a ServerEndpointConfig"
                            : "an endpoint must have @ServerEndpoint, which is not inherited, or extend Endpoint");
        }
        if (!programmatic && !Modifier.isPublic(recipe.type().getModifiers())) {
            throw new IllegalArgumentException("an annotated endpoint must be a public class");
        }
    }

    private static InstanceSource instancesOf(Class<?> type, Configurator configurator, @Nullable InstanceSource given)
            throws DeploymentException {
        InstanceSource source = given != null ? given : Creation.CONSTRUCTOR;
        if (Creation.isOverriddenBy(configurator)) {
            return wanted -> Creation.through(configurator, source, wanted);
        }
        if (given == null) {
            EndpointModel.checkInstantiable(type);
        }
        return source;
    }

    private static @Nullable String pathParameter(Parameter parameter) {
        PathParam annotation = parameter.getAnnotation(PathParam.class);
        return annotation == null ? null : annotation.value();
    }
}
