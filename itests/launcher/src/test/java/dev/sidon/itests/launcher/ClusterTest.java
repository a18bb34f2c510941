package dev.sidon.itests.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.itests.support.Jdk;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The chat example on three launchers. */
class ClusterTest {
    private static final int MESSAGES = 100_000;
    private static final int IN_FLIGHT = 2000;

    /** Lets a test ask a node's directory. */
    private static final String CENSUS = """
            package census;
            @jakarta.websocket.server.ServerEndpoint("/census")
            public class Census {
                @jakarta.websocket.OnMessage
                public String count(String path, jakarta.websocket.Session session) {
                    var directory = dev.sidon.server.Directory.of(session);
                    return directory.sessions(path).handle((ids, failure) ->
                            failure != null ? "failed" : directory.nodes().size() + " nodes, " + ids.size() + " sessions").join();
                }
            }
            """;

    private final List<Launcher> nodes = new ArrayList<>();

    @AfterEach
    void stop() {
        nodes.forEach(Launcher::close);
    }

    @Test
    @Timeout(300)
    void numberedMessagesReachEveryNodeInOrderAndTwoNodesOutliveTheThird(@TempDir Path folder) throws Exception {
        List<Integer> ports = List.of(Ports.free(), Ports.free(), Ports.free());
        String members = ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
        for (int port : ports) {
            Path home = Files.createDirectory(folder.resolve("node" + port));
            nodes.add(Launcher.serve(home, "--set", "cluster.members=" + members, "--set", "cluster.port=" + port));
        }
        byte[] census = Jdk.jarOf(folder, "", CENSUS);
        for (Launcher node : nodes) {
            node.drop("census.jar", census);
        }
        awaitCensus(nodes, "3 nodes, 0 sessions");
        List<JdkPeer> readers = nodes.stream()
                .map(node -> new JdkPeer(node.uri("/examples/chat/room/ann")))
                .toList();
        awaitCensus(nodes, "3 nodes, 3 sessions");

        stream(readers.get(1), readers, number -> {});
        // The first member is the oldest, on which Hazelcast relies most.
        stream(readers.get(1), readers.subList(1, 3), number -> {
            if (number == MESSAGES / 2) {
                nodes.get(0).close();
            }
        });

        awaitCensus(nodes.subList(1, 3), "2 nodes, 2 sessions");
        readers.forEach(JdkPeer::close);
    }

    private static void stream(JdkPeer writer, List<JdkPeer> readers, IntConsumer beforeEach) throws Exception {
        for (int sent = 0; sent < MESSAGES + IN_FLIGHT; sent++) {
            if (sent < MESSAGES) {
                beforeEach.accept(sent);
                writer.tell(String.valueOf(sent));
            }
            for (JdkPeer reader : sent < IN_FLIGHT ? List.<JdkPeer>of() : readers) {
                assertThat(nextSaid(reader)).isEqualTo("ann: " + (sent - IN_FLIGHT));
            }
        }
    }

    private static String nextSaid(JdkPeer reader) throws InterruptedException {
        String line = reader.next();
        return line.equals("ann joined") ? nextSaid(reader) : line;
    }

    private static void awaitCensus(List<Launcher> asked, String expected) {
        for (Launcher node : asked) {
            await().atMost(Duration.ofSeconds(90))
                    .pollInterval(Duration.ofMillis(250))
                    .untilAsserted(
                            () -> assertThat(JdkPeer.askOnce(node.uri("/census"), "/examples/chat/{room}/{name}"))
                                    .as("%s", node.program().output())
                                    .isEqualTo(expected));
        }
    }
}
