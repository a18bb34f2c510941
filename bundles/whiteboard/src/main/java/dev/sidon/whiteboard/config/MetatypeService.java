package dev.sidon.whiteboard.config;

import static dev.sidon.whiteboard.config.ServerConfiguration.PID;

import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** Publishes {@link SettingsMetatype} without loading it, since the Metatype API may be absent. */
public final class MetatypeService implements ServiceFactory<Object> {
    private MetatypeService() {}

    public static void register(BundleContext context) {
        context.registerService(
                "org.osgi.service.metatype.MetaTypeProvider",
                new MetatypeService(),
                FrameworkUtil.asDictionary(Map.of("metatype.pid", PID, "metatype.factory.pid", PID)));
    }

    @Override
    public Object getService(Bundle user, ServiceRegistration<Object> registration) {
        return new SettingsMetatype();
    }

    @Override
    public void ungetService(Bundle user, ServiceRegistration<Object> registration, Object service) {}
}
