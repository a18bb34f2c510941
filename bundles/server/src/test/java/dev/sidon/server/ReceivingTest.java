package dev.sidon.server;

import static dev.sidon.server.Peer.BINARY;
import static dev.sidon.server.Peer.CONTINUATION;
import static dev.sidon.server.Peer.FIN;
import static dev.sidon.server.Peer.PING;
import static dev.sidon.server.Peer.PONG;
import static dev.sidon.server.Peer.TEXT;
import static dev.sidon.server.Peer.frame;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.websocket.DecodeException;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.OnMessage;
import jakarta.websocket.PongMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.zip.Deflater;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ReceivingTest {
    private static final String DEFLATE = "Sec-WebSocket-Extensions: permessage-deflate";

    @AutoClose
    private final Rig rig = new Rig();

    private final BlockingQueue<Object> received = new LinkedBlockingQueue<>();

    @ServerEndpoint("/streams")
    public static class Streams {
        @OnMessage
        public long count(InputStream message) throws IOException {
            return message.transferTo(OutputStream.nullOutputStream());
        }

        @OnMessage
        public String firstLine(Reader message) throws IOException {
            return new BufferedReader(message).readLine();
        }

        @OnMessage
        public String pong(PongMessage pong) {
            return "pong " + UTF_8.decode(pong.getApplicationData());
        }
    }

    @ServerEndpoint("/limited")
    public static class Limited {
        @OnMessage(maxMessageSize = 8)
        public String text(String message) {
            return message;
        }

        @OnMessage
        public int binary(byte[] message) {
            return message.length;
        }
    }

    abstract class Collector<T> implements MessageHandler.Whole<T> {
        @Override
        public void onMessage(T message) {
            received.add(message);
        }
    }

    @Test
    void aMessageInRandomFragmentsArrivesWholeAndIsTheHandlersToKeep() throws Exception {
        Peer peer = rig.connectTo(session -> session.addMessageHandler(ByteBuffer.class, received::add));
        Random random = new Random(1);
        byte[][] messages = new byte[20][];
        for (int i = 0; i < messages.length; i++) {
            byte[] message = new byte[1 + random.nextInt(1 << (i + 1))];
            messages[i] = message;
            random.nextBytes(message);
            for (int at = 0, end; at < message.length; at = end) {
                end = Math.min(message.length, at + 1 + random.nextInt(2 * message.length));
                int head = (at == 0 ? BINARY : CONTINUATION) | (end == message.length ? FIN : 0);
                peer.write(frame(head, Arrays.copyOfRange(message, at, end)));
            }
        }

        for (byte[] message : messages) {
            assertThat(Rig.take(received)).isEqualTo(ByteBuffer.wrap(message));
        }
    }

    @Test
    void partsComeAsTheyArriveAndKeepTheirHandlerAndTheirCharacters() throws Exception {
        Peer peer = rig.connectTo(session -> session.addMessageHandler(String.class, (part, last) -> {
            received.add(part + last);
            session.getMessageHandlers().forEach(session::removeMessageHandler);
        }));

        peer.write(frame(TEXT, new byte[] {'a', (byte) 0xC3}));
        assertThat(Rig.take(received)).isEqualTo("afalse");
        peer.write(frame(FIN | CONTINUATION, new byte[] {(byte) 0xA9}));
        assertThat(Rig.take(received)).isEqualTo("étrue");
    }

    @Test
    void aHandlersTypeIsFoundThroughASuperclassAndInALambda() throws Exception {
        Peer peer = rig.connectTo(session -> {
            session.addMessageHandler(new Collector<Integer>() {});
            session.addMessageHandler((MessageHandler.Whole<byte[]>) bytes -> received.add(bytes.length));
        });

        peer.send("41").send(FIN | BINARY, "abc");

        assertThat(List.of(Rig.take(received), Rig.take(received))).containsExactly(41, 3);
        Session session = Rig.take(rig.sessions);
        assertThatThrownBy(() -> session.addMessageHandler(Reader.class, received::add))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("only one handler for text");
    }

    @Test
    void aReaderStartsBeforeItsMessageEndsAndWhatItLeavesIsSkipped() throws Exception {
        Peer peer = rig.with(Streams.class).connect("/streams");

        assertThat(peer.send(TEXT, "first\nsec").text()).isEqualTo("first");
        assertThat(peer.send(FIN | CONTINUATION, "ond").ask("next")).isEqualTo("next");
    }

    @Test
    void aStreamHasNoLimitAnswersPingsAndKeepsPongsForLater() throws Exception {
        Peer peer = rig.set("max.message.size", "1KiB").with(Streams.class).connect("/streams");

        peer.write(frame(BINARY, new byte[3 << 20])).send(FIN | PONG, "p").send(FIN | PING, "q");
        assertThat(peer.next(FIN | PONG).text()).isEqualTo("q");
        peer.send(FIN | CONTINUATION, "x");

        assertThat(List.of(peer.text(), peer.text())).containsExactly(String.valueOf((3 << 20) + 1), "pong p");
    }

    @Test
    void aStreamFailsWhenItsConnectionIsLost() throws Exception {
        Peer peer = rig.connectTo(session -> session.addMessageHandler(
                InputStream.class, stream -> Rig.unchecked(InputStream::readAllBytes, stream)));

        peer.send(BINARY, "half").close();

        assertThat(Rig.take(rig.errors)).hasCauseInstanceOf(IOException.class);
        assertThat(rig.nextCloseCode()).isEqualTo(1006);
    }

    @Test
    void aMethodsLimitBeatsTheServersAndCountsAllFragments() throws Exception {
        rig.set("max.message.size", "4B").with(Limited.class);

        assertThat(rig.connect("/limited").ask("12345678")).isEqualTo("12345678");
        assertThat(rig.connect("/limited")
                        .send(TEXT, "12345")
                        .send(CONTINUATION, "6789")
                        .closeCode())
                .isEqualTo(1009);
        assertThat(rig.connect("/limited").send(FIN | BINARY, "12345").closeCode())
                .isEqualTo(1009);
    }

    @Test
    void theLimitAppliesWhileInflatingButNotToAStream() throws Exception {
        rig.with(Limited.class).with(Streams.class);
        byte[] bomb = frame(FIN | Peer.RSV1 | BINARY, deflatedZeros(20 << 20));

        assertThat(rig.connect("/limited", DEFLATE).write(bomb).closeCode()).isEqualTo(1009);
        assertThat(rig.connect("/streams", DEFLATE).write(bomb).text()).isEqualTo(String.valueOf(20 << 20));
    }

    @Test
    void compressionFollowsItsSettingAndFallsBackToALaterOffer() throws Exception {
        rig.serveEcho("/echo");
        String offers = DEFLATE + "; unknown, permessage-deflate; server_max_window_bits=10";

        assertThat(rig.connect("/echo", offers).headers.get("Sec-WebSocket-Extensions"))
                .isEqualTo("permessage-deflate; server_no_context_takeover; server_max_window_bits=10;"
                        + " client_no_context_takeover");
        assertThat(rig.set("compression", "dedicated").connect("/echo", DEFLATE).headers)
                .containsEntry("Sec-WebSocket-Extensions", "permessage-deflate");
        assertThat(rig.set("compression", "off").connect("/echo", DEFLATE).headers)
                .doesNotContainKey("Sec-WebSocket-Extensions");
    }

    @Test
    void aFailingHandlerIsReportedAndTheSessionStaysOpen() throws Exception {
        Peer peer =
                rig.connectTo(session -> session.addMessageHandler(Integer.class, number -> received.add(6 / number)));

        peer.send("0", "six", "3");

        assertThat(Rig.take(rig.errors)).isInstanceOf(ArithmeticException.class);
        assertThat(Rig.take(rig.errors)).isInstanceOf(DecodeException.class);
        assertThat(Rig.take(received)).isEqualTo(2);
    }

    private static byte[] deflatedZeros(int count) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
        deflater.setInput(new byte[count]);
        byte[] output = new byte[count / 100];
        int size = deflater.deflate(output, 0, output.length, Deflater.SYNC_FLUSH);
        deflater.end();
        return Arrays.copyOf(output, size - 4);
    }
}
