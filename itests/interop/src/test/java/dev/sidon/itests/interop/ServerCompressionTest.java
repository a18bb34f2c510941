package dev.sidon.itests.interop;

import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED;
import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED_WITH_CONTEXT;
import static dev.sidon.itests.interop.Traffic.Sending.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.Chromium;
import dev.sidon.itests.support.NodeScript;
import dev.sidon.server.SidonServer;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.client.ClientUpgradeRequest;
import org.eclipse.jetty.websocket.client.WebSocketClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sidon's server compresses for other clients. */
class ServerCompressionTest {
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class WithAnyClient {
        final Map<String, SidonServer> servers = new HashMap<>();

        abstract Traffic.RoundTrip connect(URI uri, Deflate offer) throws Exception;

        /** The header that the wiretap must put in, where the client cannot make the offer itself. */
        String forced(Deflate offer) {
            return null;
        }

        Stream<Deflate> offers() {
            return Deflate.all();
        }

        Traffic withSharedCompression() {
            return new Traffic(COMPRESSED, COMPRESSED);
        }

        @BeforeAll
        void startServers() throws Exception {
            for (String mode : List.of("off", "shared", "dedicated")) {
                servers.put(
                        mode,
                        SidonServer.builder()
                                .port(0)
                                .set("compression", mode)
                                .endpoint(Echo.class)
                                .start());
            }
        }

        @AfterAll
        void stopServers() {
            servers.values().forEach(SidonServer::close);
        }

        @ParameterizedTest
        @MethodSource("offers")
        void dedicatedCompressionKeepsToWhatTheClientAsks(Deflate offer) throws Exception {
            try (Wiretap wire = new Wiretap(servers.get("dedicated").port(), forced(offer))) {
                Traffic traffic = Traffic.of(wire, connect(wire.uri("/echo"), offer));

                Deflate answer = new Deflate(offer.serverForgets(), offer.clientForgets(), offer.serverBits(), 0);
                assertThat(wire.agreed()).startsWith(Deflate.NAME).containsAll(answer.parameters());
                assertThat(traffic.server()).isEqualTo(offer.ofSidonAsServer());
                assertThat(traffic.client()).isNotEqualTo(PLAIN);
            }
        }

        @Test
        void dedicatedCompressionKeepsContextBothWays() throws Exception {
            assertThat(traffic("dedicated", null))
                    .isEqualTo(new Traffic(COMPRESSED_WITH_CONTEXT, COMPRESSED_WITH_CONTEXT));
        }

        @Test
        void sharedCompressionKeepsNoContextEitherWay() throws Exception {
            assertThat(traffic("shared", null)).isEqualTo(withSharedCompression());
        }

        @Test
        void withCompressionOffTheOfferIsDeclined() throws Exception {
            assertThat(traffic("off", null)).isEqualTo(new Traffic(PLAIN, PLAIN));
        }

        @Test
        void anInvalidOfferGivesWayToTheFallback() throws Exception {
            String offers = "permessage-deflate; server_max_window_bits=7, x-unknown, "
                    + "permessage-deflate; server_no_context_takeover, permessage-deflate";

            assertThat(traffic("dedicated", offers)).isEqualTo(new Traffic(COMPRESSED_WITH_CONTEXT, COMPRESSED));
        }

        private Traffic traffic(String mode, String forcedOffer) throws Exception {
            try (Wiretap wire = new Wiretap(servers.get(mode).port(), forcedOffer)) {
                return Traffic.of(wire, connect(wire.uri("/echo"), Deflate.BARE));
            }
        }
    }

    @Nested
    class WithNode extends WithAnyClient {
        private NodeScript node;

        @BeforeAll
        void start() throws Exception {
            node = NodeScript.start("""
                    let ws;
                    require('readline').createInterface({input: process.stdin}).on('line', line => {
                      if (!line.startsWith('ws://')) {
                        return ws.send(line);
                      }
                      const [url, options] = line.split(' ');
                      ws = new (require('ws'))(url, {perMessageDeflate: JSON.parse(options)});
                      ws.on('open', () => console.log('open'));
                      ws.on('message', data => console.log(`${data}`));
                      ws.on('error', error => console.log(`${error}`));
                    });
                    """);
        }

        @AfterAll
        void stop() {
            if (node != null) {
                node.close();
            }
        }

        @Override
        Traffic.RoundTrip connect(URI uri, Deflate offer) throws Exception {
            node.send(uri + " " + offer.wsOptions());
            assertThat(node.nextLine()).isEqualTo("open");
            return message -> {
                node.send(message);
                return node.nextLine();
            };
        }
    }

    @Nested
    class WithJetty extends WithAnyClient {
        private final WebSocketClient jetty = new WebSocketClient();

        @BeforeAll
        void start() throws Exception {
            jetty.setMaxTextMessageSize(1 << 20);
            jetty.start();
        }

        @AfterAll
        void stop() throws Exception {
            jetty.stop();
        }

        @Override
        Stream<Deflate> offers() {
            return Deflate.all().filter(offer -> offer.serverForgets() || !offer.clientForgets());
        }

        @Override
        Traffic withSharedCompression() {
            return new Traffic(PLAIN, PLAIN);
        }

        @Test
        void anOfferThatJettyWouldNotKeepToIsDeclined() throws Exception {
            assertThat(traffic("dedicated", new Deflate(false, true, 0, 0))).isEqualTo(new Traffic(PLAIN, PLAIN));
            assertThat(traffic("shared", new Deflate(true, false, 0, 0)))
                    .isEqualTo(new Traffic(COMPRESSED, COMPRESSED));
        }

        private Traffic traffic(String mode, Deflate offer) throws Exception {
            try (Wiretap wire = new Wiretap(servers.get(mode).port(), null)) {
                return Traffic.of(wire, connect(wire.uri("/echo"), offer));
            }
        }

        @Override
        Traffic.RoundTrip connect(URI uri, Deflate offer) throws Exception {
            ClientUpgradeRequest request = new ClientUpgradeRequest(uri);
            request.addExtensions(offer.header());
            BlockingQueue<String> messages = new LinkedBlockingQueue<>();
            Session session = jetty.connect(new JettyInbox(messages), request).get();
            return message -> {
                session.sendText(message, Callback.NOOP);
                return messages.poll(20, TimeUnit.SECONDS);
            };
        }
    }

    public record JettyInbox(BlockingQueue<String> messages) implements Session.Listener.AutoDemanding {
        @Override
        public void onWebSocketText(String message) {
            messages.add(message);
        }
    }

    /** A page cannot choose its offer, but a browser must follow an answer that asks more of it. */
    @Nested
    class WithChromium extends WithAnyClient {
        private Chromium browser;

        @BeforeAll
        void start() throws Exception {
            browser = Chromium.start();
            browser.openEmptyPage();
        }

        @AfterAll
        void stop() {
            if (browser != null) {
                browser.close();
            }
        }

        @Override
        Stream<Deflate> offers() {
            return Deflate.all().filter(offer -> offer.clientBits() == 0);
        }

        @Override
        String forced(Deflate offer) {
            return offer.header() + "; client_max_window_bits";
        }

        @Override
        Traffic.RoundTrip connect(URI uri, Deflate offer) {
            browser.run("""
                    const socket = window.socket = new WebSocket(args[0]);
                    window.next = type => new Promise((resolve, reject) => {
                      socket['on' + type] = event => resolve(event.data);
                      socket.onclose = event => reject(new Error('closed with ' + event.code));
                    });
                    await next('open');
                    """, uri.toString());
            return message -> (String) browser.run("socket.send(args[0]); return next('message');", message);
        }
    }
}
