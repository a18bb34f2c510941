package dev.sidon.whiteboard.offers;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.osgi.framework.BundleContext;

/** Every endpoint that the framework's services and bundles offer. */
public final class Offers implements AutoCloseable {
    private final EndpointServices services;
    private final ScannedBundles bundles;
    private final ConfiguratorServices configurators;

    public Offers(BundleContext context, Changes changes) {
        services = new EndpointServices(context, changes);
        bundles = new ScannedBundles(context, changes);
        configurators = new ConfiguratorServices(context, changes);
    }

    public void open() {
        configurators.open();
        services.open();
        bundles.open();
    }

    /**
     * Returns the present offers, the best first. Runs users' code, and is for one thread alone.
     *
     * @param added the classes that were added through a {@code ServerContainer}
     */
    public List<Offer> collect(Set<Class<?>> added, Consumer<Failure> failures) {
        // Listed first: the services that these bundles' activators registered are then sure to be seen.
        List<ScannedBundle> started = bundles.all();
        Set<Class<?>> published = new HashSet<>(added);
        List<Offer> offers = new ArrayList<>(services.offers(published::add, failures));
        started.forEach(bundle -> offers.addAll(bundle.offers(published, failures)));
        offers.sort(Offer.BEST_FIRST);
        return configurators.configure(offers, failures);
    }

    @Override
    public void close() {
        bundles.close();
        services.close();
        configurators.close();
    }
}
