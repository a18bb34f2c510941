package dev.sidon.micrometer.osgi;

import dev.sidon.micrometer.SidonMeters;
import dev.sidon.server.ServerObserver;
import io.micrometer.core.instrument.MeterRegistry;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Observes the whiteboard's servers while there is a {@link MeterRegistry} service. */
@Component(configurationPid = "dev.sidon.micrometer")
public final class MetersComponent {
    private final ServiceRegistration<?> registration;

    @Activate
    public MetersComponent(BundleContext context, @Reference(name = "registry") MeterRegistry registry) {
        registration = context.registerService(ServerObserver.class, SidonMeters.observer(registry), null);
    }

    @Deactivate
    void deactivate() {
        registration.unregister();
    }
}
