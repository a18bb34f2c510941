package dev.sidon.server.handshake;

import dev.sidon.extensions.PerMessageDeflate;
import dev.sidon.framing.http.ExtensionHeader;
import dev.sidon.framing.http.Headers;
import java.util.List;

/**
 * Jetty's client (seen in 12.1) takes its compression contexts from its own offer, with the two sides swapped, and not
 * from the answer. Where that would break its second message, it is better served with no compression.
 */
final class JettyClients {
    private JettyClients() {}

    static List<ExtensionHeader> workableOffers(
            Headers request, List<ExtensionHeader> offers, boolean sharedCompression) {
        if (offers.isEmpty() || !String.valueOf(request.first("User-Agent")).startsWith("Jetty/")) {
            return offers;
        }
        return offers.stream()
                .filter(offer -> !offer.name().equalsIgnoreCase(PerMessageDeflate.NAME)
                        || has(offer, "server_no_context_takeover")
                        || !(sharedCompression || has(offer, "client_no_context_takeover")))
                .toList();
    }

    private static boolean has(ExtensionHeader offer, String parameter) {
        return offer.parameters().stream().anyMatch(each -> each.name().equalsIgnoreCase(parameter));
    }
}
