package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.SidonSession;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ThreadingTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final CompletableFuture<Boolean> release = new CompletableFuture<>();

    @ServerEndpoint("/busy")
    public static class SometimesBusy {
        private final AtomicInteger inside = new AtomicInteger();

        @OnMessage
        public String work(int number) {
            int others = inside.getAndIncrement();
            for (long end = System.nanoTime() + (number % 97 == 0 ? 4_000_000 : 0); System.nanoTime() < end; ) {
                Thread.onSpinWait();
            }
            inside.decrementAndGet();
            return others == 0 ? String.valueOf(number) : "overlap";
        }
    }

    @Test
    void blockedMessageAndOpenCallbacksStallNobody() throws Exception {
        Semaphore blocked = new Semaphore(0);
        Rig.Script<SidonSession> block = session -> {
            blocked.release();
            release.join();
            session.getBasicRemote().sendText("free");
        };
        rig.serveEcho("/echo");
        rig.serve("/open", block);
        rig.serve("/message", session -> Rig.onText(session, text -> block.run(session)));
        List<Peer> waiting = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            waiting.add(rig.connect("/open"));
            waiting.add(rig.connect("/message").send("go"));
        }
        blocked.acquire(50);

        assertThat(rig.connect("/echo").ask("here")).isEqualTo("here");
        release.complete(true);
        for (Peer peer : waiting) {
            assertThat(peer.text()).isEqualTo("free");
        }
    }

    @Test
    void messagesKeepTheirOrderAsTheyMoveBetweenLoopAndWorkers() throws Exception {
        rig.with(SometimesBusy.class);
        List<Peer> peers = List.of(rig.connect("/busy"), rig.connect("/busy"));
        for (int start = 0; start < 3000; start += 5) {
            String[] batch =
                    IntStream.range(start, start + 5).mapToObj(String::valueOf).toArray(String[]::new);
            for (Peer peer : peers) {
                peer.send(batch);
            }
            for (Peer peer : start % 20 == 15 ? peers : List.<Peer>of()) {
                for (int expected = start - 15; expected < start + 5; expected++) {
                    assertThat(peer.text()).isEqualTo(String.valueOf(expected));
                }
            }
        }
    }

    @Test
    void aSlowEndpointGoesToWorkersAndComesBackOnceItIsQuick() throws Exception {
        Peer peer = rig.connectTo(session -> Rig.onText(session, text -> {
            session.getAsyncRemote().sendText(Thread.currentThread().getName(), result -> {});
            if (text.equals("block")) {
                release.join();
            }
        }));
        await().pollInterval(Duration.ZERO).until(() -> peer.ask("quick").startsWith("sidon-loop"));

        peer.ask("block");
        release.complete(true);

        assertThat(peer.ask("quick")).startsWith("sidon-worker");
        await().pollInterval(Duration.ZERO).until(() -> peer.ask("quick").startsWith("sidon-loop"));
    }

    @Test
    void theCloseCallbackWaitsForARunningOne() throws Exception {
        Peer peer = rig.connectTo(session -> Rig.onText(session, text -> {
            session.getBasicRemote().sendText("inside");
            release.join();
        }));
        assertThat(peer.ask("go")).isEqualTo("inside");

        Rig.take(rig.sessions).close();

        assertThat(peer.closeCode()).isEqualTo(1000);
        assertThat(rig.closes).isEmpty();
        release.complete(true);
        assertThat(rig.nextCloseCode()).isEqualTo(1000);
    }

    @Test
    void aPausedSessionGetsNothingUntilItResumes() throws Exception {
        Peer peer = rig.connectTo(session -> Rig.onText(session, text -> {
            session.pauseReading();
            session.getBasicRemote().sendText(text);
        }));
        SidonSession session = Rig.take(rig.sessions);

        assertThat(peer.send("one", "two").text()).isEqualTo("one");
        session.whenDrained(() -> {
            session.broadcast("between");
            session.resumeReading();
        });

        assertThat(List.of(peer.text(), peer.text())).containsExactly("between", "two");
    }
}
