package dev.sidon.cdi;

import static java.util.Objects.requireNonNull;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.endpoint.InstanceSource.Instance;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.enterprise.inject.spi.Unmanaged;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Endpoints with injection and interceptors. A class that is a bean, a session bean included, keeps its scope; any
 * other gets an instance for each session. It remembers the classes that it has seen, so make one for each
 * application. Thread-safe.
 */
public final class CdiInstances implements InstanceSource {
    private static final int MAX_CAUSES = 5;

    private final Supplier<BeanManager> container;
    private final Map<Class<?>, Supplier<Instance>> makers = new ConcurrentHashMap<>();

    /** Uses {@link CDI#current}, which is first asked when a session opens. */
    public CdiInstances() {
        this.container = CdiInstances::currentContainer;
    }

    public CdiInstances(BeanManager container) {
        requireNonNull(container, "container");
        this.container = () -> container;
    }

    @Override
    public Instance create(Class<?> endpointClass) throws InstantiationException {
        try {
            return makers.computeIfAbsent(endpointClass, this::makerOf).get();
        } catch (RuntimeException cause) {
            InstantiationException failure = new InstantiationException(
                    "CDI could not create " + endpointClass.getName() + ": " + messagesOf(cause));
            failure.initCause(cause);
            throw failure;
        }
    }

    private Supplier<Instance> makerOf(Class<?> endpointClass) {
        BeanManager beans = container.get();
        // A subclass has the type too, but it is another endpoint.
        Set<Bean<?>> candidates = beans.getBeans(endpointClass, Any.Literal.INSTANCE).stream()
                .filter(bean -> bean.getBeanClass() == endpointClass)
                .collect(Collectors.toSet());
        if (candidates.isEmpty()) {
            Unmanaged<?> unmanaged = new Unmanaged<>(beans, endpointClass);
            return () -> unmanagedInstance(unmanaged);
        }
        Bean<?> bean = beans.resolve(candidates);
        if (bean.getScope() == Dependent.class) {
            return () -> dependentInstance(beans, bean);
        }
        // The bean's scope, not the session, decides when it is destroyed.
        return () ->
                new Instance(beans.getReference(bean, endpointClass, beans.createCreationalContext(bean)), () -> {});
    }

    private static <T> Instance dependentInstance(BeanManager beans, Bean<T> bean) {
        CreationalContext<T> dependents = beans.createCreationalContext(bean);
        try {
            T endpoint = bean.create(dependents);
            return new Instance(endpoint, () -> bean.destroy(endpoint, dependents));
        } catch (RuntimeException e) {
            dependents.release();
            throw e;
        }
    }

    private static Instance unmanagedInstance(Unmanaged<?> unmanaged) {
        Unmanaged.UnmanagedInstance<?> instance = unmanaged.newInstance().produce();
        try {
            return new Instance(
                    instance.inject().postConstruct().get(),
                    () -> instance.preDestroy().dispose());
        } catch (RuntimeException e) {
            instance.dispose();
            throw e;
        }
    }

    /** A container wraps what the bean threw. */
    private static String messagesOf(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(": "));
    }

    private static BeanManager currentContainer() {
        try {
            return CDI.current().getBeanManager();
        } catch (IllegalStateException e) {
            throw new IllegalStateException(
                    "no CDI container runs in this application; add a beans.xml, pass its BeanManager to CdiInstances, or remove sidon-cdi",
                    e);
        }
    }
}
