package dev.sidon.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.net.BindException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandshakeTest {
    @AutoClose
    private final Rig rig = new Rig();

    @ServerEndpoint(
            value = "/hooks",
            subprotocols = {"v1", "v2"},
            configurator = Hooks.class)
    public static class Hooked {
        @OnMessage
        public String property(String name, Session session) {
            return String.valueOf(session.getUserProperties().get(name));
        }
    }

    public static class Hooks extends ServerEndpointConfig.Configurator {
        @Override
        public boolean checkOrigin(String origin) {
            return !"https://bad.example".equals(origin);
        }

        @Override
        public void modifyHandshake(ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
            request.getParameterMap().forEach((name, values) -> {
                config.getUserProperties().put(name, values.get(0));
                response.getHeaders().put(name, values);
            });
        }
    }

    @BeforeEach
    void deploy() throws Exception {
        rig.with(Hooked.class).serveEcho("/echo");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, POST, 405, uses GET",
        "/echo, /other, 404, no endpoint at '/other'",
        "/echo, echo, 400, start with '/'",
        "HTTP/1.1, HTTP/1.0, 400, needs HTTP/1.1",
        "Host:, X:, 400, Host is missing",
        "localhost, a/b, 400, not a host",
        "Host:, Host :, 400, not a header name",
        "Upgrade: websocket, X: y, 426, Upgrade: websocket",
        "websocket, h2c, 400, must name 'websocket'",
        "Connection: Upgrade, Connection: close, 400, must name 'Upgrade'",
        "ZQ==, '', 400, 16 bytes",
        "13, 8, 426, must be 13",
        "Sec-WebSocket-Version: 13, Content-Length: 1, 400, Version is missing"
    })
    void aMalformedRequestGetsItsStatusAndOneLine(String good, String bad, int status, String reason) throws Exception {
        Peer peer = rig.dial().write(Peer.request("/echo").replace(good, bad)).readResponse();

        assertThat(peer.status).isEqualTo(status);
        assertThat(peer.rest()).contains(reason).hasLineCount(1);
    }

    @Test
    void aTlsHelloIsAnsweredAtOnce() throws Exception {
        assertThat(rig.dial().write(new byte[] {22, 3, 1}).readResponse().rest())
                .contains("wss");
    }

    @Test
    void aPeerThatIsStillSendingAHugeRequestGetsItsRefusal() throws Exception {
        assertThat(rig.attempt("/echo", "Cookie: " + "x".repeat(4 << 20)).status)
                .isEqualTo(431);
    }

    @Test
    void aRequestThatNeverEndsTimesOut() throws Exception {
        rig.set("handshake.timeout", "50ms");

        assertThat(rig.dial().write("GET /echo").readResponse().status).isEqualTo(408);
    }

    @Test
    void theOldestUnfinishedHandshakeMakesRoom() throws Exception {
        rig.set("max.handshakes", "1");
        Peer dawdler = rig.dial();

        assertThat(rig.connect("/echo").ask("in")).isEqualTo("in");
        assertThat(dawdler.rest()).isEmpty();
    }

    @Test
    void aFrameInTheSamePacketAsTheRequestIsDelivered() throws Exception {
        Peer peer = rig.dial()
                .write(
                        Peer.request("/echo").getBytes(ISO_8859_1),
                        Peer.frame(Peer.FIN | Peer.TEXT, "early".getBytes(UTF_8)));

        assertThat(peer.readResponse().text()).isEqualTo("early");
    }

    @Test
    void aTargetThatUriWouldRefuseReachesTheSession() throws Exception {
        rig.connect("http://proxy.example/echo/?filter={a|b}&rate=5%");
        Session session = Rig.take(rig.sessions);

        assertThat(session.getRequestURI()).hasToString("ws://proxy.example/echo/?filter=%7Ba%7Cb%7D&rate=5%25");
        assertThat(session.getQueryString()).isEqualTo("filter={a|b}&rate=5%");
        assertThat(session.getRequestParameterMap()).containsEntry("filter", List.of("{a|b}"));
    }

    @Test
    void theClientsFirstSupportedSubprotocolWins() throws Exception {
        assertThat(rig.connect("/hooks", "Sec-WebSocket-Protocol: v9", "Sec-WebSocket-Protocol: v2, v1").headers)
                .containsEntry("Sec-WebSocket-Protocol", "v2");
        assertThat(rig.connect("/hooks", "Sec-WebSocket-Protocol: v9").headers)
                .doesNotContainKey("Sec-WebSocket-Protocol");
    }

    @Test
    void aConfiguratorsChangesBelongToOneSession() throws Exception {
        Peer first = rig.connect("/hooks?Colour=red");
        Peer second = rig.connect("/hooks");

        assertThat(first.headers).containsEntry("Colour", "red");
        assertThat(first.ask("Colour")).isEqualTo("red");
        assertThat(second.ask("Colour")).isEqualTo("null");
    }

    @Test
    void aConfiguratorCanRefuseButCannotSplitTheResponse() throws Exception {
        assertThat(rig.attempt("/hooks", "Origin: https://bad.example").status).isEqualTo(403);
        assertThat(rig.attempt("/hooks?Sec-WebSocket-Accept=").status).isEqualTo(403);
        assertThat(rig.attempt("/hooks?A=b%0D%0AC:+d").status).isEqualTo(500);
    }

    @Test
    void onlyListedOriginsAndNonBrowsersPass() throws Exception {
        rig.set("allowed.origins", "https://App.example:443/, http://other.example");

        assertThat(rig.attempt("/echo", "Origin: https://app.example").status).isEqualTo(101);
        assertThat(rig.attempt("/echo").status).isEqualTo(101);
        assertThat(rig.attempt("/echo", "Origin: https://app.example.test").status)
                .isEqualTo(403);
    }

    @ParameterizedTest
    @CsvSource({"max.sessions", "max.sessions.per.address"})
    void aSessionOverTheLimitIsClosedWith1013UntilASeatIsFree(String limit) throws Exception {
        Peer seated = rig.set(limit, "1").connect("/echo");

        assertThat(rig.connect("/echo").closeCode()).isEqualTo(1013);
        seated.close();
        assertThat(rig.nextCloseCode()).isEqualTo(1006);
        assertThat(rig.connect("/echo").ask("in")).isEqualTo("in");
    }

    @Test
    void aBusyPortIsNamed() {
        assertThatThrownBy(() -> SidonServer.builder().port(rig.server.port()).start())
                .isInstanceOf(BindException.class)
                .hasMessageContaining("port " + rig.server.port());
    }
}
