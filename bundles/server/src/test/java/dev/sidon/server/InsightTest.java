package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.SessionObserver;
import dev.sidon.endpoint.SidonSession;
import jakarta.websocket.CloseReason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Observers, tracing and pages. */
class InsightTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final List<String> events = new CopyOnWriteArrayList<>();

    private final ServerObserver recorder = new ServerObserver() {
        @Override
        public void onDeployed(SidonServer server, Deployment endpoint) {
            events.add("deployed " + endpoint.path());
        }

        @Override
        public void onRefused(SidonServer server, int code) {
            events.add("refused " + code);
        }

        @Override
        public SessionObserver onOpened(SidonServer server, Deployment endpoint, SidonSession session) {
            events.add("opened");
            return new SessionObserver() {
                @Override
                public void onReceived(MessageKind kind, long size) {
                    events.add("in " + kind + " " + size);
                }

                @Override
                public void onSent(MessageKind kind, long size) {
                    events.add("out " + kind + " " + size);
                    throw new IllegalStateException("expected by the test");
                }

                @Override
                public void onClosed(CloseReason reason) {
                    events.add("closed " + reason.getCloseCode().getCode());
                }
            };
        }
    };

    @Test
    void aLateObserverSeesWholeMessagesOfOpenSessionsAndCannotHarmThem() throws Exception {
        rig.serve(
                "/a/{b}",
                session -> Rig.onText(session, text -> {
                    session.getBasicRemote().sendText(text, false);
                    session.getBasicRemote().sendText("!", true);
                }));
        Peer peer = rig.connect("/a/raw");
        SidonSession session = Rig.take(rig.sessions);
        rig.server.addObserver(recorder);

        rig.attempt("/nowhere");
        peer.send(Peer.TEXT, "ab").send(Peer.FIN | Peer.PING, "p").send(Peer.FIN | Peer.CONTINUATION, "é");
        await().until(() -> events.contains("out TEXT 5"));
        session.broadcast(ByteBuffer.allocate(7));
        session.close();

        await().untilAsserted(() -> assertThat(events)
                .containsExactly(
                        "deployed /a/{b}",
                        "opened",
                        "refused 404",
                        "in CONTROL 1",
                        "out CONTROL 1",
                        "in TEXT 4",
                        "out TEXT 5",
                        "out BINARY 7",
                        "out CONTROL 2",
                        "closed 1000"));
    }

    @Test
    void aRemovedObserverHearsNoMore() throws Exception {
        rig.server.addObserver(recorder);
        rig.serveEcho("/");
        Peer peer = rig.connect("/");
        Rig.take(rig.sessions);
        rig.server.removeObserver(recorder);

        assertThat(peer.ask("unseen")).isEqualTo("unseen");
        assertThat(events).containsExactly("deployed /", "opened");
    }

    @Test
    void tracingIsOffUntilItIsSetAndThenExplainsEachPath() throws Exception {
        rig.serveEcho("/rooms/{room}");
        rig.serveEcho("/halls/main");
        rig.serveEcho("/top");
        assertThat(trace("Sidon", "/rooms/1", "X-Sidon-Tracing-Accept: yes")).isEmpty();

        rig.set("tracing", "on-demand");
        assertThat(trace("Sidon", "/rooms/1")).isEmpty();
        assertThat(trace("Sidon", "/rooms/1", "X-Sidon-Tracing-Accept: yes"))
                .startsWith(
                        "/halls/main does not match: segment 1 is 'rooms'",
                        "/rooms/{room} matches",
                        "/top does not match: it has 1 segments, not 2",
                        "the endpoint at /rooms/{room} is chosen")
                .endsWith("accepted");
    }

    @Test
    void tyrussNamesWorkAndAPeersTextStaysInsideItsHeader() throws Exception {
        rig.set("org.glassfish.tyrus.server.tracingType", "ALL")
                .set("org.glassfish.tyrus.server.tracingThreshold", "SUMMARY");
        rig.serveEcho("/top");

        assertThat(trace("Sidon", "/x")).containsExactly("refused with 404: there is no endpoint at '/x'");
        assertThat(trace("Tyrus", "/x%0d%0aA:b", "X-Tyrus-Tracing-Threshold: TRACE"))
                .startsWith("/top does not match: segment 1 is 'x??A:b'");
    }

    @Test
    void aPageAnswersAPlainGetBelowTheRootAndLeavesHandshakesAlone() throws Exception {
        rig.set("root.path", "/app").serveEcho("/echo");
        rig.server.addPages(
                (path, request) -> Optional.of(Page.of("text/html", "é" + path)).filter(page -> !path.equals("/none")));

        Peer page = get("/app/echo/");
        assertThat(page.headers).containsEntry("Content-Type", "text/html; charset=utf-8");
        assertThat(page.rest()).isEqualTo("é/echo");
        assertThat(get("/app/none").status).isEqualTo(404);
        assertThat(get("/app/../echo").status).isEqualTo(404);
        assertThat(rig.connect("/app/echo").ask("hello")).isEqualTo("hello");
    }

    private Peer get(String target) throws IOException {
        return rig.dial()
                .write("GET " + target + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                .readResponse();
    }

    private List<String> trace(String dialect, String target, String... headers) throws IOException {
        Map<String, String> response = rig.attempt(target, headers).headers;
        return IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> response.get("X-%s-Tracing-%02d".formatted(dialect, i)))
                .takeWhile(Objects::nonNull)
                .map(line -> line.split("^\\[\\d+ ms] ", -1)[1])
                .toList();
    }
}
