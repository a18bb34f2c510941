package dev.sidon.launcher.serve;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.zip.ZipException;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;

/** Installs, updates and removes one bundle for each jar. A jar that cannot be read changes nothing. Not thread-safe. */
final class DeployedJars {
    private static final System.Logger LOG = System.getLogger(DeployedJars.class.getName());

    private final BundleContext context;
    private final Path scratch;

    /** The bundles that have yet to start, each with its jar. */
    private final Map<Bundle, Path> waiting = new LinkedHashMap<>();

    DeployedJars(BundleContext context) {
        this.context = context;
        scratch = Objects.requireNonNull(context.getDataFile("")).toPath();
    }

    /** Applies jars that came, changed or went. None starts before all are in, as they may need each other. */
    void follow(List<Path> jars) throws InterruptedException {
        List<Bundle> outdated = new ArrayList<>();
        // Removals go first: a bundle may come back under another file name.
        List<Path> present = new ArrayList<>();
        for (Path jar : jars) {
            if (Files.exists(jar)) {
                present.add(jar);
            } else {
                remove(jar, outdated);
            }
        }
        present.forEach(jar -> put(jar, outdated));
        refresh(outdated);
        if (!jars.isEmpty()) {
            waiting.entrySet().removeIf(each -> start(each.getKey(), each.getValue()));
        }
    }

    private void remove(Path jar, List<Bundle> outdated) {
        Bundle bundle = context.getBundle(location(jar));
        if (bundle == null) {
            return;
        }
        waiting.remove(bundle);
        try {
            bundle.uninstall();
            outdated.add(bundle);
            LOG.log(INFO, "Removed " + jar.getFileName());
        } catch (BundleException e) {
            LOG.log(ERROR, "Cannot remove " + jar.getFileName(), e);
        }
    }

    private void put(Path jar, List<Bundle> outdated) {
        Bundle earlier = context.getBundle(location(jar));
        try (BundleJar checked = BundleJar.of(jar, scratch);
                InputStream content = checked.open()) {
            if (earlier == null) {
                waiting.put(context.installBundle(location(jar), content), jar);
            } else {
                // Stopped by hand, since an update alone would start it once before the refresh and once after.
                waiting.put(earlier, jar);
                stop(earlier, jar);
                earlier.update(content);
                outdated.add(earlier);
            }
        } catch (ZipException | EOFException e) {
            refuse(jar, earlier != null, "it is corrupt or only partly copied (" + e.getMessage() + ")");
        } catch (IOException | BundleException | IllegalArgumentException e) {
            refuse(jar, earlier != null, e.getCause() == null ? e.toString() : e + ": " + e.getCause());
        }
    }

    private static void refuse(Path jar, boolean hasEarlier, String reason) {
        LOG.log(
                ERROR,
                "Cannot deploy " + jar.getFileName() + ": " + reason + ". "
                        + (hasEarlier ? "Its earlier version stays. " : "") + "It is tried again when it changes.");
    }

    private static void stop(Bundle bundle, Path jar) {
        try {
            if (!isFragment(bundle)) {
                bundle.stop();
            }
        } catch (BundleException e) {
            LOG.log(ERROR, "The activator of " + jar.getFileName() + " failed to stop", e);
        }
    }

    /** Lets go of the old classes, and rewires the bundles that used them. */
    private void refresh(List<Bundle> outdated) throws InterruptedException {
        if (outdated.isEmpty()) {
            return;
        }
        CountDownLatch refreshed = new CountDownLatch(1);
        FrameworkWiring wiring =
                context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
        var affected = wiring.getDependencyClosure(outdated);
        wiring.refreshBundles(outdated, event -> refreshed.countDown());
        refreshed.await();
        for (Bundle bundle : affected) {
            if (bundle.getState() == Bundle.INSTALLED && bundle.getLocation().startsWith("file:")) {
                waiting.putIfAbsent(bundle, Path.of(URI.create(bundle.getLocation())));
            }
        }
    }

    /** Returns false if the bundle lacks something that another jar may bring. */
    private static boolean start(Bundle bundle, Path jar) {
        if (bundle.getState() == Bundle.UNINSTALLED) {
            return true;
        }
        try {
            if (!isFragment(bundle)) {
                bundle.start();
            }
            LOG.log(INFO, "Started " + jar.getFileName());
        } catch (BundleException e) {
            if (e.getType() == BundleException.RESOLVE_ERROR) {
                LOG.log(ERROR, jar.getFileName() + " waits for a jar with what it lacks. " + e.getMessage());
                return false;
            }
            LOG.log(ERROR, "Cannot start " + jar.getFileName(), e);
        }
        return true;
    }

    static boolean isFragment(Bundle bundle) {
        return bundle.getHeaders("").get(Constants.FRAGMENT_HOST) != null;
    }

    private static String location(Path jar) {
        return jar.toUri().toString();
    }
}
