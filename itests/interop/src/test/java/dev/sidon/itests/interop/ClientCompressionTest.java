package dev.sidon.itests.interop;

import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED;
import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED_WITH_CONTEXT;
import static dev.sidon.itests.interop.Traffic.Sending.PLAIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.client.SidonClient;
import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.Extension;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sidon's client compresses for other servers. */
class ClientCompressionTest {
    @AutoClose
    private static final SidonClient CLIENT = SidonClient.builder().build();

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithNode {
        private NodeEcho node;

        @BeforeAll
        void start() throws Exception {
            node = NodeEcho.start();
        }

        @AfterAll
        void stop() {
            if (node != null) {
                node.close();
            }
        }

        @ParameterizedTest
        @MethodSource("dev.sidon.itests.interop.Deflate#all")
        void whatTheClientOffersIsAgreedAndKeptTo(Deflate offer) throws Exception {
            agreeOn(offer, Deflate.BARE, offer.parameters());
        }

        @ParameterizedTest
        @MethodSource("dev.sidon.itests.interop.Deflate#all")
        void whatTheServerDemandsIsKeptTo(Deflate demand) throws Exception {
            agreeOn(demand, demand, List.of("client_max_window_bits"));
        }

        @Test
        void aDeclinedOfferGivesWayToTheFallback() throws Exception {
            try (Wiretap wire = new Wiretap(node.port(), null)) {
                String path = pathFor("{\"threshold\":0,\"serverMaxWindowBits\":false}");
                Traffic traffic = traffic(
                        wire, path, List.of("server_max_window_bits=10"), List.of("client_no_context_takeover"));

                assertThat(wire.agreed()).containsExactly(Deflate.NAME, "client_no_context_takeover");
                assertThat(traffic).isEqualTo(new Traffic(COMPRESSED, COMPRESSED_WITH_CONTEXT));
            }
        }

        @Test
        void aServerWithoutCompressionGetsPlainMessages() throws Exception {
            try (Wiretap wire = new Wiretap(node.port(), null)) {
                assertThat(traffic(wire, "/", List.of())).isEqualTo(new Traffic(PLAIN, PLAIN));
            }
        }

        @Test
        void aMessageSentInPartsIsCompressedAsOne() throws Exception {
            try (Wiretap wire = new Wiretap(node.port(), null)) {
                Inbox inbox = connect(wire, pathFor(Deflate.BARE.wsOptions()), List.of());
                Traffic traffic = Traffic.of(wire, message -> {
                    int cut = message.offsetByCodePoints(0, Math.min(3, message.length()));
                    inbox.session().getBasicRemote().sendText(message.substring(0, cut), false);
                    inbox.session().getBasicRemote().sendText(message.substring(cut), false);
                    inbox.session().getBasicRemote().sendText("", true);
                    return inbox.next(String.class);
                });

                assertThat(traffic.client()).isEqualTo(COMPRESSED_WITH_CONTEXT);
            }
        }

        private void agreeOn(Deflate expected, Deflate serverOptions, List<String> offer) throws Exception {
            try (Wiretap wire = new Wiretap(node.port(), null)) {
                Traffic traffic = traffic(wire, pathFor(serverOptions.wsOptions()), offer);

                assertThat(wire.agreed()).startsWith(Deflate.NAME).containsAll(expected.parameters());
                assertThat(traffic.client()).isEqualTo(expected.ofSidonAsClient());
                assertThat(traffic.server()).isNotEqualTo(PLAIN);
            }
        }

        private static String pathFor(String options) {
            return "/?deflate=" + URLEncoder.encode(options, UTF_8);
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithJetty {
        private final JettyEcho jetty = new JettyEcho();

        @BeforeAll
        void start() throws Exception {
            jetty.start();
        }

        @AfterAll
        void stop() throws Exception {
            jetty.stop();
        }

        @ParameterizedTest
        @MethodSource("dev.sidon.itests.interop.Deflate#all")
        void whatTheClientOffersIsKeptTo(Deflate offer) throws Exception {
            try (Wiretap wire = new Wiretap(jetty.port(), null)) {
                Traffic traffic = traffic(wire, "/", offer.parameters());

                assertThat(traffic.client()).isEqualTo(offer.ofSidonAsClient());
                assertThat(traffic.server()).isEqualTo(offer.serverForgets() ? COMPRESSED : COMPRESSED_WITH_CONTEXT);
            }
        }
    }

    @SafeVarargs
    private static Traffic traffic(Wiretap wire, String path, List<String>... offers) throws Exception {
        return Traffic.of(wire, connect(wire, path, offers)::echo);
    }

    @SafeVarargs
    private static Inbox connect(Wiretap wire, String path, List<String>... offers) throws Exception {
        List<Extension> extensions =
                Stream.of(offers).<Extension>map(Offer::new).toList();
        return Inbox.connect(
                CLIENT, wire.uri(path), ClientEndpointConfig.Builder.create().extensions(extensions));
    }

    private record Offer(List<String> parameters) implements Extension {
        @Override
        public String getName() {
            return Deflate.NAME;
        }

        @Override
        public List<Parameter> getParameters() {
            return parameters.stream()
                    .map(parameter -> parameter.split("=", 2))
                    .<Parameter>map(parts -> new Pair(parts[0], parts.length == 2 ? parts[1] : null))
                    .toList();
        }
    }

    private record Pair(String getName, String getValue) implements Extension.Parameter {}
}
