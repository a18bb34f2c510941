package dev.sidon.server;

import static dev.sidon.server.Peer.BINARY;
import static dev.sidon.server.Peer.CLOSE;
import static dev.sidon.server.Peer.FIN;
import static dev.sidon.server.Peer.PING;
import static dev.sidon.server.Peer.PONG;
import static dev.sidon.server.Peer.TEXT;
import static dev.sidon.server.Peer.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.websocket.CloseReason;
import jakarta.websocket.PongMessage;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.Session;
import jakarta.websocket.SessionException;
import java.io.IOException;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ClosingTest {
    private static final byte[] CLOSE_4000 = frame(FIN | CLOSE, new byte[] {0x0F, (byte) 0xA0, 'o', 'k'});

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void thePeersCloseIsEchoedAfterEarlierRepliesAndToldOnce() throws Exception {
        rig.serveEcho("/echo");
        Peer peer = rig.connect("/echo")
                .write(frame(FIN | TEXT, new byte[] {'a'}), CLOSE_4000, frame(FIN | TEXT, new byte[1]));

        assertThat(peer.text()).isEqualTo("a");
        assertThat(peer.closeCode()).isEqualTo(4000);
        assertThat(peer.rest()).isEmpty();
        assertThat(Rig.take(rig.closes)).hasToString("CloseReason[4000,ok]");
        rig.close();
        assertThat(rig.closes).isEmpty();
    }

    @Test
    void aPeerThatKeepsSendingStillGetsOurCloseFrameAndACleanEnd() throws Exception {
        Peer peer = rig.connectTo(session -> {}).write(frame(FIN | TEXT, new byte[] {-1}), new byte[16 << 20]);

        assertThat(peer.closeCode()).isEqualTo(1007);
        assertThat(peer.rest()).isEmpty();
        assertThat(Rig.take(rig.errors)).isInstanceOf(SessionException.class).hasMessageContaining("UTF-8");
        assertThat(rig.nextCloseCode()).isEqualTo(1007);
    }

    @Test
    void aPeerThatNeverAnswersOurCloseIsCutOff() throws Exception {
        Peer peer = rig.set("close.timeout", "50ms").connectTo(Session::close);

        assertThat(peer.closeCode()).isEqualTo(1000);
        assertThat(peer.rest()).isEmpty();
    }

    @Test
    void aClosedSessionRefusesUseButKeepsItsIdentity() throws Exception {
        rig.connectTo(session -> {});
        Session session = Rig.take(rig.sessions);
        RemoteEndpoint.Basic remote = session.getBasicRemote();
        String id = session.getId();

        session.close(new CloseReason(CloseReason.CloseCodes.VIOLATED_POLICY, "no"));
        session.close();
        rig.close();

        assertThat(rig.closes).singleElement().hasToString("CloseReason[1008,no]");
        assertThat(session.isOpen()).isFalse();
        assertThat(session.getId()).isEqualTo(id);
        assertThatThrownBy(() -> remote.sendText("late")).isInstanceOf(IOException.class);
        assertThatThrownBy(session::getBasicRemote).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void messagesBeforeALostConnectionAreDeliveredAndThenItIs1006() throws Exception {
        Peer peer = rig.connectTo(session -> Rig.onText(session, session.getBasicRemote()::sendText));

        peer.send("last").socket.shutdownOutput();

        assertThat(peer.text()).isEqualTo("last");
        assertThat(rig.nextCloseCode()).isEqualTo(1006);
    }

    @Test
    void anEndpointThatFailsToOpenIsToldAndClosedWith1011() throws Exception {
        Peer peer = rig.connectTo(session -> {
            throw new SecurityException("not you");
        });

        assertThat(peer.closeCode()).isEqualTo(1011);
        assertThat(Rig.take(rig.errors)).hasMessage("not you");
    }

    @Test
    void keepalivesAreInvisibleAndDoNotStopTheIdleTimeout() throws Exception {
        Peer peer = rig.set("ping.interval", "200ms").connectTo(session -> {
            session.setMaxIdleTimeout(900);
            session.addMessageHandler(PongMessage.class, pong -> rig.errors.add(new AssertionError("seen")));
        });

        Peer.Received frame = peer.next(FIN | PING);
        for (; frame.head() == (FIN | PING); frame = peer.next()) {
            peer.send(FIN | PONG, frame.text());
        }

        assertThat(frame.payload().getShort()).isEqualTo((short) 1001);
        assertThat(Rig.take(rig.closes)).hasToString("CloseReason[1006,the session was idle for 900 ms]");
        assertThat(rig.errors).isEmpty();
    }

    @Test
    void aSilentPeerIsPingedAndThenDropped() throws Exception {
        Peer peer = rig.set("ping.interval", "80ms").connectTo(session -> {});

        peer.next(FIN | PING);

        assertThat(peer.rest()).isEmpty();
        assertThat(Rig.take(rig.closes).getReasonPhrase()).contains("silent");
    }

    @Test
    void anAnnouncedLengthOverTheLimitClosesBeforeItsBytesCome() throws Exception {
        Peer peer = rig.connectTo(session -> session.addMessageHandler(byte[].class, bytes -> {}));

        peer.write(new byte[] {(byte) (FIN | BINARY), -1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0});

        assertThat(peer.closeCode()).isEqualTo(1009);
    }

    @Test
    void shutdownSaysGoingAwayAndEndsEveryThread() throws Exception {
        Peer peer = rig.set("close.timeout", "100ms").connectTo(session -> {});
        Rig.take(rig.sessions);

        rig.server.close();

        assertThat(peer.closeCode()).isEqualTo(1001);
        assertThat(rig.nextCloseCode()).isEqualTo(1001);
        rig.close();
        Awaitility.await()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .noneMatch(thread -> thread.getName().startsWith("sidon-")));
    }
}
