package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Guarded("members")
    @MaxSessions(1)
    @ServerEndpoint("/club")
    public static class Club {
        @OnMessage
        public String who(String question, Session session) {
            return session.getUserPrincipal().getName();
        }
    }

    @Test
    void aGuardSetsThePrincipalOrRefusesWithItsOwnStatusAndHeaders() throws Exception {
        rig.with(Club.class)
                .server
                .addGuard(HandshakeGuard.named(
                        "members",
                        request -> request.getHeaders().containsKey("authorization")
                                ? Verdict.admit("ann@"
                                        + request.remoteAddress().getAddress().getHostAddress())
                                : Verdict.refuse(401, "who are you?").withHeader("WWW-Authenticate", "Bearer")));

        Peer stranger = rig.attempt("/club");
        assertThat(stranger.status).isEqualTo(401);
        assertThat(stranger.headers).containsEntry("WWW-Authenticate", "Bearer");
        assertThat(stranger.rest()).isEqualTo("who are you?\n");
        assertThat(rig.connect("/club", "Authorization: x").ask("who?")).isEqualTo("ann@127.0.0.1");
        assertThat(rig.connect("/club", "Authorization: x").closeCode())
                .as("over @MaxSessions")
                .isEqualTo(1013);
    }

    @Test
    void aRequiredGuardThatIsAbsentRefusesHoweverItIsRequired() throws Exception {
        rig.with(Club.class).serveEcho("/open");
        rig.server.deploy(rig.define("/own", session -> {}).with("guards", "members"));
        HandshakeGuard members = HandshakeGuard.named("members", request -> Verdict.refuse(418, "no"));
        rig.server.addGuard(members);
        assertThat(statuses("/club", "/own", "/open")).containsExactly(418, 418, 101);

        rig.server.removeGuard(members);
        assertThat(statuses("/club", "/own", "/open")).containsExactly(503, 503, 101);
        rig.set("guards", "members");
        assertThat(statuses("/open")).containsExactly(503);
    }

    @Test
    void aGuardThatThrowsOrForgesAHeaderRefusesAndTellsThePeerNothing() throws Exception {
        rig.serveEcho("/echo");
        rig.server.addGuard(request -> {
            if (request.getQueryString() == null) {
                throw new IOException("secret");
            }
            return Verdict.refuse(403, "no")
                    .withHeader("X-Why", request.getParameterMap().get("why").get(0));
        });

        assertThat(rig.attempt("/echo").rest()).doesNotContain("secret");
        assertThat(statuses("/echo", "/echo?why=a%0d%0aSet-Cookie:b")).containsExactly(500, 500);
    }

    @Test
    void aBlockedGuardHoldsUpNobodyElse() throws Exception {
        CompletableFuture<Verdict> verdict = new CompletableFuture<>();
        CountDownLatch asked = new CountDownLatch(1);
        rig.serveEcho("/echo");
        rig.server.addGuard(request -> {
            if (request.getQueryString() == null) {
                return Verdict.pass();
            }
            asked.countDown();
            return verdict.get();
        });
        Peer waiting = rig.dial().write(Peer.request("/echo?slow"));
        asked.await();

        assertThat(rig.connect("/echo").ask("hello")).isEqualTo("hello");
        verdict.complete(Verdict.pass());
        assertThat(waiting.readResponse().ask("me too")).isEqualTo("me too");
    }

    @Test
    void aConfiguratorSeesTheRolesThatAGuardGave() throws Exception {
        rig.server.addGuard(request -> Verdict.admit("ann", "admin"));
        rig.server.deploy(rig.define("/", session -> {}).withConfigurator(new ServerEndpointConfig.Configurator() {
            @Override
            public void modifyHandshake(
                    ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
                response.getHeaders()
                        .put("X-Roles", List.of(request.isUserInRole("admin") + " " + request.isUserInRole("root")));
            }
        }));

        assertThat(rig.connect("/").headers).containsEntry("X-Roles", "true false");
    }

    @Test
    void aSuccessorsGuardChecksTheStoredRequest() throws Exception {
        rig.set("handover.timeout", "30s")
                .server
                .addGuard(HandshakeGuard.named("strict", request -> Verdict.refuse(403, "no")));
        Deployment first = rig.serveEcho("/echo");
        Peer peer = rig.connect("/echo");
        assertThat(peer.ask("in")).isEqualTo("in");
        first.close();

        rig.server.deploy(rig.define("/echo", session -> {}).with("guards", "strict"));
        assertThat(peer.closeCode()).isEqualTo(1008);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none                  | X-Forwarded-For: 192.0.2.1                        | 127.0.0.1
            10.0.0.0/8            | Forwarded: for=192.0.2.1                          | 127.0.0.1
            127.0.0.1             | X-Forwarded-For: 203.0.113.9, 192.0.2.1           | 192.0.2.1
            127.0.0.0/8,10.0.0.0/9| X-Forwarded-For: 203.0.113.9, 192.0.2.1, 10.1.2.3 | 192.0.2.1
            127.0.0.0/8,10.0.0.0/9| X-Forwarded-For: 192.0.2.1, 10.128.2.3            | 10.128.2.3
            127.0.0.1             | X-Forwarded-For: 192.0.2.1:4711                   | 192.0.2.1
            127.0.0.1             | X-Forwarded-For: 192.0.2.1, localhost             | 127.0.0.1
            127.0.0.1             | Forwarded: proto=https;For="[2001:db8::7]:4711"   | 2001:db8:0:0:0:0:0:7
            127.0.0.1             | Forwarded: for=203.0.113.9;x=", for=192.0.2.1     | 192.0.2.1
            127.0.0.1             | Forwarded: for=192.0.2.1, for=_hidden             | 127.0.0.1
            """)
    void onlyTrustedProxiesNameTheClient(String proxies, String header, String expected) throws Exception {
        rig.set("trusted.proxies", proxies).serve("/", session -> {});
        rig.connect("/", header);

        assertThat(Rig.take(rig.sessions).remoteAddress().getAddress().getHostAddress())
                .isEqualTo(expected);
    }

    @Test
    void theLimitForAnAddressCountsTheClientAndTwoHeadersMustAgreeOnIt() throws Exception {
        rig.set("trusted.proxies", "127.0.0.1")
                .set("max.sessions.per.address", "1")
                .serveEcho("/");

        assertThat(rig.connect("/", "X-Forwarded-For: 192.0.2.1").ask("a")).isEqualTo("a");
        assertThat(rig.connect("/", "X-Forwarded-For: 192.0.2.2", "Forwarded: for=192.0.2.2")
                        .ask("b"))
                .isEqualTo("b");
        assertThat(rig.connect("/", "X-Forwarded-For: 192.0.2.1").closeCode()).isEqualTo(1013);
        assertThat(rig.attempt("/", "X-Forwarded-For: 192.0.2.1", "Forwarded: for=192.0.2.3").status)
                .isEqualTo(400);
    }

    private List<Integer> statuses(String... targets) throws IOException {
        List<Integer> statuses = new ArrayList<>();
        for (String target : targets) {
            statuses.add(rig.attempt(target).status);
        }
        return statuses;
    }
}
