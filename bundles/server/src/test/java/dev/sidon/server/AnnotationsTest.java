package dev.sidon.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import jakarta.websocket.Decoder;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Encoder;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.OnClose;
import jakarta.websocket.OnError;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AnnotationsTest {
    @AutoClose
    private final Rig rig = new Rig();

    public record Word(String text) {}

    public static class Shouts implements Decoder.Text<Word> {
        private List<String> log;

        @Override
        @SuppressWarnings("unchecked")
        public void init(EndpointConfig config) {
            log = (List<String>) config.getUserProperties().get("log");
            log.add("init");
        }

        @Override
        public boolean willDecode(String text) {
            return text.endsWith("!");
        }

        @Override
        public Word decode(String text) {
            return new Word("shout " + text);
        }

        @Override
        public void destroy() {
            log.add("destroy");
        }
    }

    public static class Rest implements Decoder.TextStream<Word>, Decoder.BinaryStream<Word> {
        @Override
        public Word decode(Reader text) throws IOException {
            return new Word("text " + (char) text.read());
        }

        @Override
        public Word decode(InputStream bytes) throws IOException {
            return new Word("bytes " + bytes.readAllBytes().length);
        }
    }

    public static class ToBytes implements Encoder.BinaryStream<Word> {
        @Override
        public void encode(Word word, OutputStream bytes) throws IOException {
            bytes.write(word.text().getBytes(UTF_8));
        }
    }

    public abstract static class Mirror<T> {
        @OnMessage
        public T reflect(T message) {
            return message;
        }
    }

    @ServerEndpoint(value = "/unused", decoders = Rest.class, encoders = ToBytes.class)
    public static class Words extends Mirror<Word> {}

    @ServerEndpoint("/seats/{seat}")
    public static class Seats implements UnaryOperator<String> {
        private int seat;

        @OnOpen
        public void open(@PathParam("seat") int number, @PathParam("absent") String absent) {
            seat = absent == null ? number : -1;
        }

        @Override
        @OnMessage
        public String apply(String greeting) {
            return greeting + (seat + 1);
        }

        @OnError
        public void error(@PathParam("seat") int number, Throwable error, Session session) throws IOException {
            session.getBasicRemote().sendText(error.getClass().getSimpleName());
        }
    }

    public static class TwoTexts {
        @OnMessage
        public void a(String text) {}

        @OnMessage
        public void b(Reader text) {}
    }

    public static class NoDecoder {
        @OnMessage
        public void a(BigDecimal number) {}
    }

    public static class NoEncoder {
        @OnMessage
        public Word a(String text) {
            return new Word(text);
        }
    }

    public static class StreamInParts {
        @OnMessage
        public void a(InputStream stream, boolean last) {}
    }

    public static class HugeLimit {
        @OnMessage(maxMessageSize = 1L << 31)
        public void a(String text) {}
    }

    public static class OddPathParam {
        @OnOpen
        public void a(@PathParam("x") BigDecimal x) {}
    }

    public static class StrayParameter {
        @OnClose
        public void a(String stray) {}
    }

    public static class NoThrowable {
        @OnError
        public void a(Session session) {}
    }

    public static class NotPublic {
        @OnOpen
        void a() {}
    }

    public record NoConstructor(int value) {}

    static Stream<Arguments> invalid() {
        return Stream.of(
                arguments(TwoTexts.class, ".b: there may be only one handler for text"),
                arguments(NoDecoder.class, ".a: no decoder makes java.math.BigDecimal"),
                arguments(NoEncoder.class, ".a: no encoder takes its return type"),
                arguments(StreamInParts.class, ".a: only String, byte[] and ByteBuffer come in parts"),
                arguments(HugeLimit.class, ".a: maxMessageSize may be at most"),
                arguments(OddPathParam.class, ".a: a @PathParam must be a String"),
                arguments(StrayParameter.class, ".a: an @OnClose method may take"),
                arguments(NoThrowable.class, ".a: an @OnError method must take a Throwable"),
                arguments(NotPublic.class, ".a: an @OnOpen method must be public"),
                arguments(NoConstructor.class, " needs a public constructor"));
    }

    @ParameterizedTest
    @MethodSource("invalid")
    void anInvalidEndpointIsRefusedWithItsClassMethodAndRule(Class<?> type, String rule) {
        assertThatThrownBy(() -> rig.server.deploy(EndpointDefinition.of(type, "/x")))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining(type.getName() + rule);
    }

    @Test
    void pathParametersAreConvertedAndABridgeIsNoSecondHandler() throws Exception {
        rig.with(Seats.class).with(Seats.class);

        assertThat(rig.connect("/seats/41").ask("seat ")).isEqualTo("seat 42");
        assertThat(rig.connect("/seats/window").text()).isEqualTo("DecodeException");
    }

    @Test
    void aConfigOverridesTheAnnotationAndDecodersAreAskedInOrder() throws Exception {
        List<String> log = new CopyOnWriteArrayList<>();
        ServerEndpointConfig config = ServerEndpointConfig.Builder.create(Words.class, "/words")
                .decoders(List.of(Shouts.class, Rest.class))
                .build();
        config.getUserProperties().put("log", log);
        rig.server.addEndpoint(config);

        Peer peer = rig.connect("/words").send("hey!", "hush").send(Peer.FIN | Peer.BINARY, "abc");

        for (String expected : List.of("shout hey!", "text h", "bytes 3")) {
            assertThat(peer.next(Peer.FIN | Peer.BINARY).text()).isEqualTo(expected);
        }
        peer.close();
        await().until(() -> log.equals(List.of("init", "destroy")));
    }

    @Test
    void aHandWrittenConfigMayReturnNulls() throws Exception {
        rig.server.addEndpoint((ServerEndpointConfig) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ServerEndpointConfig.class},
                (proxy, method, none) -> method.getName().equals("getEndpointClass") ? Seats.class : null));

        assertThat(rig.connect("/seats/1").ask("")).isEqualTo("2");
    }
}
