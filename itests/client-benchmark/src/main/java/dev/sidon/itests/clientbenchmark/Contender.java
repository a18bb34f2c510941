package dev.sidon.itests.clientbenchmark;

import dev.sidon.client.SidonClient;
import java.net.URI;
import java.util.function.IntConsumer;
import org.glassfish.tyrus.client.ClientManager;

/** The clients, each with its default settings. */
enum Contender {
    SIDON,
    JDK,
    TYRUS,
    JETTY;

    /** The consumer gets the size of each whole message that arrives. */
    Link connect(URI uri, IntConsumer received) throws Exception {
        return switch (this) {
            case SIDON -> JakartaLink.connect(new SidonClient(), uri, received);
            case TYRUS -> JakartaLink.connect(ClientManager.createClient(), uri, received);
            case JDK -> JdkLink.connect(uri, received);
            case JETTY -> JettyLink.connect(uri, received);
        };
    }
}
