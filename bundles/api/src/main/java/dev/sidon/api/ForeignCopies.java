package dev.sidon.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Set;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;

/**
 * Where the Jakarta jars are installed as well, the framework may wire everyone to those. This points them at
 * {@link Providers} as their classes load.
 */
public final class ForeignCopies implements BundleActivator, WeavingHook {
    private static final Set<String> CALLERS =
            Set.of("jakarta.websocket.ContainerProvider", "jakarta.websocket.server.ServerEndpointConfig$Configurator");

    // Joined at run time, or the build would relocate it too.
    private static final String LOADER = String.join("/", "java", "util", "ServiceLoader");

    // Exactly as long as LOADER, so no length or offset in the class file changes.
    private static final String PROVIDERS = "dev/sidon/api/Providers";

    @Override
    public void start(BundleContext context) {
        context.registerService(WeavingHook.class, this, null);
    }

    @Override
    public void weave(WovenClass loading) {
        if (CALLERS.contains(loading.getClassName())) {
            String bytes = new String(loading.getBytes(), ISO_8859_1);
            if (bytes.contains(LOADER)) {
                loading.setBytes(bytes.replace(LOADER, PROVIDERS).getBytes(ISO_8859_1));
                loading.getDynamicImports().add("dev.sidon.api");
            }
        }
    }

    @Override
    public void stop(BundleContext context) {}
}
