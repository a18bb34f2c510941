package dev.sidon.whiteboard.board;

import dev.sidon.transport.Transport;
import dev.sidon.whiteboard.config.Configurations;
import dev.sidon.whiteboard.offers.Changes;
import dev.sidon.whiteboard.offers.Failure;
import dev.sidon.whiteboard.offers.Offer;
import dev.sidon.whiteboard.offers.Offers;
import dev.sidon.whiteboard.offers.Origin;
import dev.sidon.whiteboard.servers.Servers;
import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Makes the servers match the framework. After any change, one pass on a thread of its own compares all that is
 * wanted with all that runs, so the order of events cannot matter. What leaves is taken out at once, on the thread
 * that removes it, since its code must not run after that.
 */
final class Whiteboard implements Changes, AutoCloseable {
    private final BundleContext context;
    private final Passes passes = new Passes(this::pass);
    private final Servers servers = new Servers();
    private final Journal journal = new Journal(passes::requestIn);
    private final Offers offers;
    private final Configurations configurations;
    private final Collaborators<ConfigurationAdmin> admins;
    private final Collaborators<Transport> transports;
    private final PluginServices plugins;
    private final RuntimeService runtime;

    Whiteboard(BundleContext context) {
        this.context = context;
        offers = new Offers(context, this);
        configurations = new Configurations(context, this::changed);
        admins = new Collaborators<>(context, ConfigurationAdmin.class, this::changed, admin -> {});
        transports = new Collaborators<>(context, Transport.class, this::changed, servers::closeThoseOn);
        plugins = new PluginServices(context, servers, this::changed);
        runtime = new RuntimeService(context, servers);
    }

    void open() {
        admins.open();
        transports.open();
        plugins.open();
        offers.open();
        passes.start();
    }

    @Override
    public void changed() {
        passes.request();
    }

    @Override
    public void withdraw(Origin origin) {
        origin.leave();
        servers.withdraw(origin);
        changed();
    }

    private void pass() {
        List<Failure> failures = new ArrayList<>();
        // Collected first, so that a new server has its endpoints as soon as it listens.
        List<Offer> offered = offers.collect(servers.addedClasses(), failures::add);
        ConfigurationAdmin admin = admins.bestFirst().stream().findFirst().orElse(null);
        servers.configure(configurations.read(admin, failures::add), transports.bestFirst(), failures::add);
        plugins.apply();
        servers.running().forEach(server -> server.missingCluster().ifPresent(failures::add));
        servers.award(offered, failures::add);
        servers.publish(context, this);
        Report report = Report.of(servers.running(), failures);
        journal.record(report);
        runtime.publish(report);
    }

    @Override
    public void close() {
        passes.close();
        runtime.close();
        servers.close();
        offers.close();
        plugins.close();
        transports.close();
        admins.close();
    }
}
