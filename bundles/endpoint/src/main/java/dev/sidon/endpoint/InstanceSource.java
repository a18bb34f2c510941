package dev.sidon.endpoint;

/** Makes the object that serves one session. Dependency injection plugs in here. Called by many threads at once. */
@FunctionalInterface
public interface InstanceSource {
    /** The instance's endpoint must be of the given class or a subclass. */
    Instance create(Class<?> endpointClass) throws InstantiationException;

    /** An endpoint object, and what to run once it has had its last callback. */
    record Instance(Object endpoint, Runnable release) {
        /** One that needs no releasing. */
        public static Instance of(Object endpoint) {
            return new Instance(endpoint, () -> {});
        }
    }
}
