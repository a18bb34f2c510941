package dev.sidon.console.osgi;

import dev.sidon.console.Console;
import dev.sidon.console.ConsoleSettings;
import dev.sidon.endpoint.Settings;
import dev.sidon.server.ServerObserver;
import dev.sidon.whiteboard.runtime.WebSocketRuntime;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Shows the whiteboard's servers while the PID {@code dev.sidon.console} names a port. */
@Component(configurationPid = "dev.sidon.console", configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class ConsoleComponent {
    private static final System.Logger LOG = System.getLogger(ConsoleComponent.class.getName());

    private @Nullable Console console;
    private @Nullable ServiceRegistration<?> registration;

    @Activate
    public ConsoleComponent(
            BundleContext context,
            Map<String, Object> properties,
            @Reference(name = "runtime") WebSocketRuntime runtime) {
        try {
            Settings settings = ConsoleSettings.defaults().withConfiguration(properties);
            if (settings.get(ConsoleSettings.PORT).isPresent()) {
                console = Console.start(settings, () -> failuresOf(runtime));
                registration = context.registerService(ServerObserver.class, console.observer(), null);
            }
        } catch (IOException | IllegalArgumentException e) {
            LOG.log(Level.ERROR, "The console does not run: " + e.getMessage());
        }
    }

    @Deactivate
    void deactivate() {
        if (console != null && registration != null) {
            registration.unregister();
            console.close();
        }
    }

    private static List<Console.Failure> failuresOf(WebSocketRuntime runtime) {
        return runtime.getRuntimeDTO().failures.stream()
                .map(each -> new Console.Failure(each.subject, each.message + " [" + each.reason + "]"))
                .toList();
    }
}
