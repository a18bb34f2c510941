package dev.sidon.itests.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.client.SidonClient;
import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.CloseReason;
import jakarta.websocket.PongMessage;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kinds of case that Autobahn runs against the server, for Sidon's client. */
class ClientFramingTest {
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class WithAnyServer {
        @AutoClose
        private final SidonClient client = SidonClient.builder().build();

        abstract int port();

        /** What the server says of the connection to {@code /report}. */
        abstract String nextReport() throws InterruptedException;

        Inbox connect(String path) throws Exception {
            return connect(path, ClientEndpointConfig.Builder.create());
        }

        private Inbox connect(String path, ClientEndpointConfig.Builder config) throws Exception {
            return Inbox.connect(client, URI.create("ws://127.0.0.1:" + port() + path), config);
        }

        @ParameterizedTest
        @ValueSource(ints = {0, 1, 125, 126, 127, 65535, 65536, 3 << 20})
        void messagesOfEveryLengthFormComeBackWhole(int length) throws Exception {
            Inbox inbox = connect("/");
            byte[] bytes = new byte[length];
            new Random(length).nextBytes(bytes);

            assertThat(inbox.echo("x".repeat(length))).isEqualTo("x".repeat(length));
            inbox.session().getBasicRemote().sendBinary(ByteBuffer.wrap(bytes));
            assertThat(inbox.next(byte[].class)).isEqualTo(bytes);
        }

        @Test
        void textMayBeCutWithinASurrogatePairWithAPingBetweenTheParts() throws Exception {
            Inbox inbox = connect("/");

            inbox.session().getBasicRemote().sendText("€🌊".substring(0, 2), false);
            inbox.session().getBasicRemote().sendPing(UTF_8.encode("between"));
            assertThat(inbox.next(PongMessage.class).getApplicationData()).isEqualTo(UTF_8.encode("between"));
            inbox.session().getBasicRemote().sendText("€🌊".substring(2), true);

            assertThat(inbox.next(String.class)).isEqualTo("€🌊");
        }

        @Test
        void aSendStreamMakesOneMessage() throws Exception {
            Inbox inbox = connect("/");
            byte[] bytes = new byte[200_000];
            new Random(1).nextBytes(bytes);

            try (OutputStream stream = inbox.session().getBasicRemote().getSendStream()) {
                for (int at = 0; at < bytes.length; at += 1000) {
                    stream.write(bytes, at, 1000);
                }
            }

            assertThat(inbox.next(byte[].class)).isEqualTo(bytes);
        }

        @Test
        void pipelinedMessagesKeepTheirOrder() throws Exception {
            Inbox inbox = connect("/");

            for (int i = 0; i < 2000; i++) {
                inbox.session().getAsyncRemote().sendText("message " + i, result -> {});
            }

            for (int i = 0; i < 2000; i++) {
                assertThat(inbox.next(String.class)).isEqualTo("message " + i);
            }
        }

        @Test
        void theServerPicksASubprotocol() throws Exception {
            Inbox inbox = connect(
                    "/", ClientEndpointConfig.Builder.create().preferredSubprotocols(List.of("first", "second")));

            assertThat(inbox.session().getNegotiatedSubprotocol()).isEqualTo("second");
        }

        @Test
        void theClientsCloseReasonReachesTheServer() throws Exception {
            connect("/report").session().close(new CloseReason(() -> 4002, "adiós"));

            assertThat(nextReport()).isEqualTo("4002 adiós");
        }

        @Test
        void theServersCloseReasonReachesTheClientWhichAnswersIt() throws Exception {
            Inbox inbox = connect("/report");

            inbox.session().getBasicRemote().sendText("close");

            CloseReason reason = inbox.next(CloseReason.class);
            assertThat(reason.getCloseCode().getCode()).isEqualTo(4001);
            assertThat(reason.getReasonPhrase()).isEqualTo("as asked");
            assertThat(nextReport()).startsWith("4001");
        }

        @Test
        void aMessageOverTheClientsLimitClosesWith1009() throws Exception {
            Inbox inbox = connect("/report");
            inbox.session().setMaxTextMessageBufferSize(100);

            inbox.session().getBasicRemote().sendText("x".repeat(101));

            assertThat(nextReport()).startsWith("1009");
        }
    }

    @Nested
    class WithNode extends WithAnyServer {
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

        @Override
        int port() {
            return node.port();
        }

        @Override
        String nextReport() throws InterruptedException {
            return node.script().nextLine();
        }

        @Test
        void aCharacterCutByAPingIsJoinedAndThePingIsAnswered() throws Exception {
            Inbox inbox = connect("/report?raw=" + "0102f09f" + "89026869" + "0000" + "80028c8a");

            assertThat(inbox.next(String.class)).isEqualTo("🌊");
            assertThat(nextReport()).isEqualTo("pong hi");
            inbox.session().close();
            assertThat(nextReport()).startsWith("1000");
        }

        @ParameterizedTest(name = "{0}")
        @CsvSource({
            "a masked frame, 81810000000061, 1002",
            "a reserved bit, c10161, 1002",
            "a reserved data opcode, 8300, 1002",
            "a reserved control opcode, 8b00, 1002",
            "a fragmented ping, 0900, 1002",
            "a ping of 126 bytes, 897e007e, 1002",
            "a continuation of nothing, 800161, 1002",
            "a message within a message, 010161810162, 1002",
            "a negative length, 827f8000000000000000, 1002",
            "a close frame of one byte, 880103, 1002",
            "the close code 1005, 880203ed, 1002",
            "the close code 999, 880203e7, 1002",
            "a close reason that is not UTF-8, 880303e8ff, 1007",
            "an overlong character, 8102c0af, 1007",
            "a surrogate, 8103eda080, 1007",
            "a bad byte in an unfinished message, 0101ff, 1007",
            "text that ends within a character, 8102e282, 1007"
        })
        void aBrokenFrameGetsItsCloseCode(String fault, String hex, String code) throws Exception {
            Inbox inbox = connect("/report?raw=" + hex);

            assertThat(nextReport()).as(fault).startsWith(code);
            inbox.next(CloseReason.class);
        }
    }

    @Nested
    class WithJetty extends WithAnyServer {
        private final JettyEcho jetty = new JettyEcho();

        @BeforeAll
        void start() throws Exception {
            jetty.start();
        }

        @AfterAll
        void stop() throws Exception {
            jetty.stop();
        }

        @Override
        int port() {
            return jetty.port();
        }

        @Override
        String nextReport() throws InterruptedException {
            return jetty.nextClose();
        }
    }
}
