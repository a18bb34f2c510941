package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.SidonSession;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TopicsTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Topics topics = rig.server.topics();

    @Test
    void subscribersOfAnyEndpointGetWhatIsPublishedUntilTheyLeave() throws Exception {
        Peer first = subscriber("tides");
        SidonSession firstSession = Rig.take(rig.sessions);
        Peer second = subscriber("tides");
        Rig.take(rig.sessions);
        ByteBuffer data = ByteBuffer.wrap(new byte[] {1, 2});

        topics.publish("winds", "not for them");
        topics.publish("tides", data);
        topics.unsubscribe("tides", firstSession);
        topics.publish("tides", "low");
        firstSession.getBasicRemote().sendText("end");

        assertThat(first.next().payload()).isEqualTo(data);
        assertThat(first.text()).isEqualTo("end");
        assertThat(second.next().payload()).isEqualTo(data);
        assertThat(second.text()).isEqualTo("low");
        second.close();
        await().until(() -> topics.subscribers("tides").isEmpty());
    }

    @Test
    void eachPublishersOrderHoldsAndASubscriberThatNeverReadsDelaysNobody() throws Exception {
        rig.set("max.backlog", "2MiB");
        subscriber("t");
        Peer reader = subscriber("t");
        await().until(() -> topics.subscribers("t").size() == 2);
        String padding = " " + "x".repeat(4000);
        int[] next = new int[2];

        for (int round = 0; round < 30; round++) {
            int from = round * 100;
            IntStream.of(0, 1)
                    .parallel()
                    .forEach(publisher -> IntStream.range(from, from + 100)
                            .forEach(i -> topics.publish("t", publisher + " " + i + padding)));
            for (int i = 0; i < 200; i++) {
                String[] words = reader.text().split(" ", -1);
                assertThat(Integer.parseInt(words[1])).isEqualTo(next[Integer.parseInt(words[0])]++);
            }
        }
        assertThat(Rig.take(rig.closes).getReasonPhrase()).contains("max.backlog");
    }

    @Test
    void theLimitsAreNamedAndAClosedSessionLeavesNoSubscription() throws Exception {
        rig.set("max.subscriptions", "1");
        subscriber("a");
        SidonSession session = Rig.take(rig.sessions);

        topics.subscribe("a", session);
        assertThatThrownBy(() -> topics.subscribe("b", session)).hasMessageContaining("max.subscriptions");
        assertThatThrownBy(() -> topics.publish("x".repeat(256), "")).hasMessageContaining("255");
        session.close();
        await().until(() -> topics.subscribers("a").isEmpty());
        topics.subscribe("b", session);
        await().until(() -> topics.subscribers("b").isEmpty());
    }

    private Peer subscriber(String topic) throws Exception {
        return rig.connectTo(session -> Topics.of(session).subscribe(topic, session));
    }
}
