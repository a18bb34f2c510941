package dev.sidon.server.handshake;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.model.JakartaExtension;
import dev.sidon.extensions.PerMessageDeflate;
import dev.sidon.framing.ExtensionChain;
import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.framing.http.BadHandshake;
import dev.sidon.framing.http.ExtensionHeader;
import dev.sidon.framing.http.Headers;
import dev.sidon.server.ServerSettings;
import jakarta.websocket.Extension;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** The extensions that a server has, and their negotiation. Thread-safe. */
public final class Extensions {
    private final PerMessageDeflate shared = PerMessageDeflate.shared();
    private final PerMessageDeflate dedicated = PerMessageDeflate.dedicated();
    private final List<FrameExtension> added;
    private final Supplier<Settings> settings;

    public Extensions(List<FrameExtension> added, Supplier<Settings> settings) {
        this.added = new CopyOnWriteArrayList<>(added);
        this.settings = settings;
    }

    public void add(FrameExtension extension) {
        added.add(extension);
    }

    public void remove(FrameExtension extension) {
        added.remove(extension);
    }

    public List<FrameExtension> added() {
        return List.copyOf(added);
    }

    public List<Extension> installed() {
        return JakartaExtension.of(available().stream()
                .map(each -> new ExtensionHeader(each.name(), List.of()))
                .toList());
    }

    public void close() {
        shared.close();
        dedicated.close();
    }

    List<ExtensionHeader> offersIn(Headers request) throws BadHandshake {
        boolean forgets = settings.get().get(ServerSettings.COMPRESSION).equals("shared");
        return JettyClients.workableOffers(request, ExtensionHeader.parse(request), forgets);
    }

    /** Lets the configurator choose among a client's offers. */
    List<ExtensionHeader> choose(ServerEndpointConfig config, List<ExtensionHeader> offers) {
        List<Extension> installed = new ArrayList<>(config.getExtensions());
        installed.addAll(installed());
        return JakartaExtension.toHeaders(
                config.getConfigurator().getNegotiatedExtensions(installed, JakartaExtension.of(offers)));
    }

    /** An extension that changes frames always answers the client's own offers, whatever parameters were chosen. */
    ExtensionChain agree(List<ExtensionHeader> chosen, List<ExtensionHeader> offers) {
        if (chosen.isEmpty()) {
            return ExtensionChain.NONE;
        }
        List<FrameExtension> available = available();
        List<ExtensionHeader> candidates = new ArrayList<>();
        for (ExtensionHeader choice : chosen) {
            String name = choice.name();
            if (available.stream().anyMatch(each -> each.name().equalsIgnoreCase(name))) {
                List<ExtensionHeader> named = offers.stream()
                        .filter(offer -> offer.name().equalsIgnoreCase(name))
                        .toList();
                candidates.addAll(named.contains(choice) ? List.of(choice) : named);
            } else if (!name.equalsIgnoreCase(PerMessageDeflate.NAME)) {
                candidates.add(choice);
            }
        }
        return ExtensionChain.accept(candidates, available);
    }

    private List<FrameExtension> available() {
        List<FrameExtension> all = new ArrayList<>(added);
        switch (settings.get().get(ServerSettings.COMPRESSION)) {
            case "shared" -> all.add(shared);
            case "dedicated" -> all.add(dedicated);
            default -> {}
        }
        return all;
    }
}
