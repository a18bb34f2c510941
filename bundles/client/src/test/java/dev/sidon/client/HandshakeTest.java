package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sidon.client.ScriptedServer.Call;
import dev.sidon.client.http.HandshakeException;
import dev.sidon.client.http.HandshakeException.Reason;
import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Extension;
import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.Session;
import java.io.EOFException;
import java.net.CookieManager;
import java.net.ProtocolException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HandshakeTest {
    @RegisterExtension
    final Bench bench = new Bench();

    @Test
    void theRequestHasTheResourceTheHostAndAFreshKey() throws Exception {
        ScriptedServer server = bench.serve(Call::accept);

        bench.connect(server.uri("/caf\u00e9?a=b%20c"));
        bench.connect(server.uri(""));

        assertThat(server.calls).extracting(call -> call.request.target()).containsExactly("/caf%C3%A9?a=b%20c", "/");
        assertThat(server.sent("Host")).containsOnly("127.0.0.1:" + server.port());
        assertThat(server.sent("Sec-WebSocket-Key")).doesNotHaveDuplicates();
        assertThat(server.sent("Sec-WebSocket-Extensions")).containsOnlyNulls();
    }

    @Test
    void framesInThePacketOfThe101AreDelivered() throws Exception {
        ScriptedServer server = bench.serve(call -> call.write(call.upgrade() + Call.text("one") + Call.text("two")));

        bench.connect(server.uri("/"));

        assertThat(List.of(bench.endpoint.next(), bench.endpoint.next(), bench.endpoint.next()))
                .containsExactly("open", "one", "two");
    }

    @Test
    void aResponseMayComeByteByByteAfterInterimOnes() throws Exception {
        ScriptedServer server = bench.serve(call -> {
            String response = "HTTP/1.1 103 Early Hints\r\n\r\n" + call.upgrade();
            for (int i = 0; i < response.length(); i++) {
                call.write(response.substring(i, i + 1));
            }
        });

        assertThat(bench.connect(server.uri("/")).isOpen()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "Upgrade: websocket, Upgrade: h2c, Upgrade",
        "Connection: Upgrade, Connection: close, Connection",
        "Sec-WebSocket-Accept: , Sec-WebSocket-Accept: x, Sec-WebSocket-Accept",
        "Sec-WebSocket-Accept, Other, Sec-WebSocket-Accept",
        "Extra: x, Sec-WebSocket-Protocol: chat, 'chat'",
        "Extra: x, Sec-WebSocket-Extensions: permessage-deflate, permessage-deflate"
    })
    void a101ThatBreaksTheRfcIsRefusedAndItsConnectionClosed(String right, String wrong, String named)
            throws Exception {
        ScriptedServer server =
                bench.serve(call -> call.write(call.upgrade("Extra: x").replace(right, wrong)));

        HandshakeException refusal = bench.refusal(server.uri("/"), options -> {});

        assertThat(refusal.getReason()).isEqualTo(Reason.INVALID_UPGRADE);
        assertThat(refusal).hasMessageContaining(named);
        assertThat(bench.endpoint.events).isEmpty();
        await().until(() -> server.calls.get(0).ended);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Content-Length: 7\r\n\r\ngo away",
                "Transfer-Encoding: chunked\r\n\r\n3;x=y\r\ngo \r\n4\r\naway\r\n0\r\n\r\n",
                "Content-Length: 5000\r\n\r\ngo away",
                "\r\ngo away"
            })
    void aRefusalCarriesItsStatusHeadersAndBodyHoweverThatEnds(String rest) throws Exception {
        String cookie = "a=b; Expires=Wed, 21 Oct 2037 07:28:00 GMT";
        ScriptedServer server = bench.serve(call ->
                call.write("HTTP/1.1 403 Forbidden\r\nSet-Cookie: " + cookie + "\r\nSet-Cookie: c=d\r\n" + rest));

        HandshakeException refusal = bench.refusal(server.uri("/?token=secret"), options -> {});

        assertThat(refusal.getStatus()).isEqualTo(403);
        assertThat(refusal.getHeaders().get("set-cookie")).containsExactly(cookie, "c=d");
        assertThat(refusal.getBody()).isEqualTo("go away");
        assertThat(refusal.getMessage()).contains("403 Forbidden").doesNotContain("secret");
    }

    @Test
    void onlyTheStartOfALongBodyIsKept() throws Exception {
        ScriptedServer server = bench.serve(call -> call.write("HTTP/1.1 200 OK\r\n\r\n" + "x".repeat(20_000)));

        assertThat(bench.refusal(server.uri("/"), options -> {}).getBody()).hasSize(4096);
    }

    @Test
    void whatIsNoResponseAtAllIsAnIoFailure() throws Exception {
        URI other = bench.serve(call -> call.write("SSH-2.0-OpenSSH\r\n\r\n")).uri("/");
        URI endless = bench.serve(call -> call.write("HTTP/1.1 200 OK\r\nX: " + "x".repeat(70_000)))
                .uri("/");
        URI mute = bench.serve(call -> call.socket.close()).uri("/");

        assertThatThrownBy(() -> bench.connect(other)).isInstanceOf(ProtocolException.class);
        assertThatThrownBy(() -> bench.connect(endless)).hasMessageContaining("larger than 65536");
        assertThatThrownBy(() -> bench.connect(mute)).isInstanceOf(EOFException.class);
    }

    @Test
    void theServerPicksAmongTheOfferedSubprotocolsAndExtensions() throws Exception {
        ScriptedServer server = bench.serve(
                call -> call.accept("Sec-WebSocket-Protocol: b", "Sec-WebSocket-Extensions: permessage-deflate"));
        bench.config = ClientEndpointConfig.Builder.create()
                .preferredSubprotocols(List.of("a", "b"))
                .build();

        Session session = bench.connect(server.uri("/"), options -> options.compression(true));

        assertThat(server.sent("Sec-WebSocket-Protocol")).containsExactly("a, b");
        assertThat(session.getNegotiatedSubprotocol()).isEqualTo("b");
        assertThat(session.getNegotiatedExtensions())
                .extracting(Extension::getName)
                .containsExactly("permessage-deflate");
    }

    @ParameterizedTest
    @ValueSource(strings = {"permessage-deflate; nonsense", "permessage-deflate, permessage-deflate"})
    void anAnswerThatFitsNoOfferOfAnExtensionIsRefused(String answer) throws Exception {
        ScriptedServer server = bench.serve(call -> call.accept("Sec-WebSocket-Extensions: " + answer));

        assertThat(bench.refusal(server.uri("/"), options -> options.compression(true))
                        .getReason())
                .isEqualTo(Reason.INVALID_UPGRADE);
    }

    @Test
    void theConfiguratorSeesAndChangesTheHandshakeOnTheCallersThread() throws Exception {
        ScriptedServer server = bench.serve(call -> call.accept("X-Reply: yes"));
        List<Object> seen = new ArrayList<>();
        bench.config = configuredBy(new ClientEndpointConfig.Configurator() {
            @Override
            public void beforeRequest(Map<String, List<String>> headers) {
                seen.add(Thread.currentThread());
                headers.put("X-Copy", headers.get("x-option"));
            }

            @Override
            public void afterResponse(HandshakeResponse response) {
                seen.add(response.getHeaders().get("x-reply"));
            }
        });

        bench.connect(server.uri("/"), options -> options.header("X-Option", "value"));

        assertThat(server.sent("X-Copy")).containsExactly("value");
        assertThat(seen).containsExactly(Thread.currentThread(), List.of("yes"));
    }

    @Test
    void aLineBreakInAHeaderIsRefusedBeforeAnythingIsSent() throws Exception {
        ScriptedServer server = bench.serve(Call::accept);
        String split = "a\r\nX-Injected: b";

        assertThatThrownBy(() -> bench.client.with(options -> options.header("X", split)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("line break");
        assertThatThrownBy(() -> bench.connect(server.uri("/"), options -> options.bearer(() -> split)))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining("line break");
        bench.config = configuredBy(new ClientEndpointConfig.Configurator() {
            @Override
            public void beforeRequest(Map<String, List<String>> headers) {
                headers.put("X", List.of(split));
            }
        });
        assertThatThrownBy(() -> bench.connect(server.uri("/")))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining("line break");
        assertThat(server.calls).isEmpty();
    }

    @Test
    void cookiesOfOneHandshakeGoWithTheNext() throws Exception {
        ScriptedServer server = bench.serve(
                call -> call.accept("Set-Cookie: a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "Set-Cookie: b=2"));
        CookieManager jar = new CookieManager();

        bench.connect(server.uri("/"), options -> options.cookies(jar));
        bench.connect(server.uri("/"), options -> options.cookies(jar).header("Cookie", "own=0"));

        assertThat(server.sent("Cookie").get(1).split("; ", -1)).containsExactlyInAnyOrder("own=0", "a=1", "b=2");
    }

    @Test
    void theLogShowsTheHandshakeAndNoSecret() throws Exception {
        ScriptedServer server = bench.serve(call -> call.accept("Set-Cookie: id=secret"));
        StringBuilder log = new StringBuilder();
        Logger logger = Logger.getLogger("dev.sidon.client.handshake");
        logger.setFilter(entry -> log.append(entry.getMessage()).isEmpty());
        try {
            bench.connect(
                    server.uri("/path?key=secret"),
                    options -> options.logHandshake(true)
                            .bearer(() -> "secret")
                            .header("Cookie", "id=secret")
                            .header("X-Api-Key", "secret"));
        } finally {
            logger.setFilter(null);
        }

        assertThat(log)
                .contains("> GET /path", "> Authorization: Bearer (hidden)", "> X-Api-Key", "< 101")
                .doesNotContain("secret");
    }

    @Test
    void framesAreMaskedWithFreshKeysOrThoseOfTheGivenSource() throws Exception {
        ScriptedServer server = bench.serve(Call::accept);
        Session secure = bench.connect(server.uri("/"));
        Session fixed = bench.connect(server.uri("/"), options -> options.maskingKeys(() -> 7));

        for (int i = 0; i < 3; i++) {
            secure.getBasicRemote().sendText("x");
            fixed.getBasicRemote().sendText("x");
        }

        await().untilAsserted(() -> {
            assertThat(server.calls.get(0).maskingKeys).hasSize(3).doesNotHaveDuplicates();
            assertThat(server.calls.get(1).maskingKeys).containsExactly(7, 7, 7);
        });
    }

    private static ClientEndpointConfig configuredBy(ClientEndpointConfig.Configurator configurator) {
        return ClientEndpointConfig.Builder.create().configurator(configurator).build();
    }
}
