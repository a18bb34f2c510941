package dev.sidon.launcher.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.launch.Framework;
import org.osgi.service.cm.ConfigurationAdmin;

/** The framework, and the bundles that come with the launcher. */
final class Installation {
    private static final String CONFIG_ADMIN = "org.apache.felix.configadmin";

    private final BundleContext context;
    private final Framework framework;
    private final Path home;

    Installation(BundleContext context) {
        this.context = context;
        framework = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(Framework.class);
        home = Path.of(context.getProperty("sidon.home"));
    }

    ConfigurationAdmin startConfigAdmin() throws BundleException, StartException {
        for (Bundle bundle : context.getBundles()) {
            if (CONFIG_ADMIN.equals(bundle.getSymbolicName())) {
                bundle.start();
                return Objects.requireNonNull(
                        context.getService(context.getServiceReference(ConfigurationAdmin.class)));
            }
        }
        throw new StartException(home.resolve("bundles") + " lacks " + CONFIG_ADMIN + "; unpack the launcher again");
    }

    void startBundles() throws BundleException {
        start(List.of(context.getBundles()));
    }

    /** Installs and starts the bundles in one of the launcher's optional folders. */
    void add(String folder) throws IOException, BundleException {
        List<Bundle> added = new ArrayList<>();
        try (Stream<Path> jars = Files.list(home.resolve(folder))) {
            for (Path jar : jars.sorted().toList()) {
                added.add(context.installBundle("reference:" + jar.toUri()));
            }
        }
        start(added);
    }

    boolean isRunning() {
        return framework.getState() == Bundle.ACTIVE;
    }

    /** Returns whether the framework has begun to stop. */
    boolean awaitStop(Duration timeout) throws InterruptedException {
        return framework.waitForStop(timeout.toMillis()).getType() != FrameworkEvent.WAIT_TIMEDOUT || !isRunning();
    }

    private static void start(List<Bundle> bundles) throws BundleException {
        for (Bundle bundle : bundles) {
            if (bundle.getState() != Bundle.ACTIVE && !DeployedJars.isFragment(bundle)) {
                bundle.start();
            }
        }
    }
}
