package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.SidonSession;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Decoder;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.BufferedReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the specification leaves open, but the TCK, Spring and other containers' users rely on. */
class CompatibilityTest {
    @AutoClose
    private final Rig rig = new Rig();

    @ServerEndpoint(value = "/{b}/{a}/{c}", decoders = Shouting.class)
    public static class Curious {
        @OnMessage
        public String read(Reader text, @PathParam("{a}") Boolean braced, Session session) {
            return new BufferedReader(text).lines().collect(Collectors.joining()) + " " + braced + " "
                    + session.getPathParameters() + " " + session.getRequestParameterMap();
        }
    }

    public static class Shouting implements Decoder.Text<Reader> {
        @Override
        public boolean willDecode(String text) {
            return !text.startsWith("quiet");
        }

        @Override
        public Reader decode(String text) {
            return new StringReader(text.toUpperCase(Locale.ROOT));
        }
    }

    @Test
    void pathParametersKeepTheirOrderCountAsRequestParametersAndMayBeNamedWithBraces() throws Exception {
        rig.server.addGuard(request ->
                request.getParameterMap().get("c").equals(List.of("3")) ? Verdict.pass() : Verdict.refuse(403, "no"));

        assertThat(rig.with(Curious.class).connect("/1/true/3?c=forged").ask("quiet"))
                .isEqualTo("quiet true {b=1, a=true, c=3} {c=[3], b=[1], a=[true]}");
    }

    @Test
    void aDecoderOfReadersComesBeforeTheStream() throws Exception {
        assertThat(rig.with(Curious.class).connect("/1/2/3").ask("hello")).startsWith("HELLO ");
    }

    @Test
    void aSessionsIdIsAlwaysTheSameObject() throws Exception {
        rig.connectTo(session -> {});
        Session session = Rig.take(rig.sessions);

        assertThat(session.getId()).isSameAs(session.getId());
    }

    @Test
    void aClientSessionLooksOpenToOtherThreadsUntilItsCloseMethodHasReturned() throws Exception {
        CompletableFuture<Boolean> openInside = new CompletableFuture<>();
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        rig.serve("/", SidonSession::close);
        Session session = rig.server.connectToServer(
                new Endpoint() {
                    @Override
                    public void onOpen(Session opened, EndpointConfig config) {}

                    @Override
                    public void onClose(Session closing, CloseReason reason) {
                        openInside.complete(closing.isOpen());
                        gate.join();
                    }
                },
                null,
                rig.server.uri("/"));

        assertThat(openInside.get()).isFalse();
        assertThat(session.isOpen()).isTrue();
        gate.complete(true);
        await().until(() -> !session.isOpen());
    }

    @Test
    void aClientThatClosesAsACallbackEndsHasBeenToldWhenCloseReturns() throws Exception {
        Thread closer = Thread.currentThread();
        CompletableFuture<String> message = new CompletableFuture<>();
        CompletableFuture<CloseReason> told = new CompletableFuture<>();
        rig.serveEcho("/");
        Session session = rig.server.connectToServer(
                new Endpoint() {
                    @Override
                    public void onOpen(Session opened, EndpointConfig config) {
                        opened.addMessageHandler(String.class, text -> {
                            message.complete(text);
                            while (opened.isOpen() || closer.getState() == Thread.State.RUNNABLE) {
                                Thread.onSpinWait();
                            }
                        });
                    }

                    @Override
                    public void onClose(Session closing, CloseReason reason) {
                        told.complete(reason);
                    }
                },
                null,
                rig.server.uri("/"));
        session.getBasicRemote().sendText("last");
        message.get();

        session.close();

        assertThat(told).isDone();
    }

    @Test
    void aListOfSubprotocolsMayHoldNull() throws Exception {
        rig.server.addEndpoint(ServerEndpointConfig.Builder.create(Curious.class, "/x")
                .subprotocols(Collections.singletonList(null))
                .build());

        assertThat(rig.connect("/x", "Sec-WebSocket-Protocol: a").headers).doesNotContainKey("Sec-WebSocket-Protocol");
    }
}
