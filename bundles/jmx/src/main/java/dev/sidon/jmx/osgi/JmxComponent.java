package dev.sidon.jmx.osgi;

import dev.sidon.endpoint.Settings;
import dev.sidon.jmx.Jmx;
import dev.sidon.server.ServerObserver;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;

/** Observes the whiteboard's servers while the PID {@code dev.sidon.jmx} asks for it. */
@Component(configurationPid = "dev.sidon.jmx", configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class JmxComponent {
    private final @Nullable ServiceRegistration<?> registration;

    @Activate
    public JmxComponent(BundleContext context, Map<String, Object> properties) {
        String level =
                Settings.of(List.of(Jmx.LEVEL)).withConfiguration(properties).get(Jmx.LEVEL);
        ServerObserver observer = level.equals("sessions") ? Jmx.observerWithSessions() : Jmx.observer();
        registration = level.equals("off") ? null : context.registerService(ServerObserver.class, observer, null);
    }

    @Deactivate
    void deactivate() {
        if (registration != null) {
            registration.unregister();
        }
    }
}
