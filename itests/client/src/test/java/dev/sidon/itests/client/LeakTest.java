package dev.sidon.itests.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.sidon.client.Connector;
import dev.sidon.client.SidonClient;
import dev.sidon.client.Tls;
import dev.sidon.itests.support.OpenSsl;
import dev.sidon.itests.support.Ports;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import java.lang.management.ManagementFactory;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeakTest {
    private static final int BATCH = 250;
    /** Less than 50 bytes for each of the 20,000 connects. */
    private static final long HEAP_NOISE = 1_000_000;

    private record Usage(int threads, long descriptors, long heap) {
        static Usage now() {
            System.gc();
            return new Usage(
                    ManagementFactory.getThreadMXBean().getThreadCount(),
                    ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                            .getOpenFileDescriptorCount(),
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
    }

    @Test
    void tenThousandFailedAndTenThousandGoodConnectsLeaveNothingInAnOpenClient(@TempDir Path folder) throws Exception {
        assumeTrue(ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean);
        OpenSsl keys = OpenSsl.withAuthority(folder);
        Tls wrongAuthority = Tls.builder().trust(keys.file("client.pem")).build();
        try (NodeServer server = NodeServer.start(keys);
                SidonClient client = SidonClient.builder()
                        .idleTime(Duration.ofMillis(200))
                        .options(options -> options.tls(wrongAuthority))
                        .build()) {
            Usage cold = Usage.now();
            connectInEveryWay(client, server, 1); // loads classes, and fills the JDK's caches
            await().untilAsserted(() -> assertThat(Usage.now().threads()).isLessThanOrEqualTo(cold.threads() + 1));
            Usage before = Usage.now();

            connectInEveryWay(client, server, 10);

            await().pollInSameThread().untilAsserted(() -> {
                Usage after = Usage.now();
                assertThat(after.threads()).isLessThanOrEqualTo(before.threads());
                assertThat(after.descriptors()).isLessThanOrEqualTo(before.descriptors());
                assertThat(after.heap()).isLessThan(before.heap() + HEAP_NOISE);
            });
            System.out.println("Before: " + before + "; after: " + Usage.now());
        }
    }

    private static void connectInEveryWay(SidonClient client, NodeServer server, int thousands) throws Exception {
        Connector patient = client.with(options -> options.credentials("me", "wrong"));
        Connector hasty = client.with(options -> options.timeout(Duration.ofMillis(150)));
        for (int i = 0; i < thousands; i++) {
            expect(ConnectException.class, patient, URI.create("ws://127.0.0.1:" + Ports.free()));
            expect(SSLHandshakeException.class, patient, server.secureUri());
            expect(DeploymentException.class, patient, server.uri("/401"));
            expect(SocketTimeoutException.class, hasty, server.uri("/silent"));
            for (int good = 0; good < 1000; good += BATCH) {
                for (CompletableFuture<Session> connecting : batch(patient, server.uri("/"))) {
                    connecting.get().close();
                }
            }
        }
    }

    private static void expect(Class<?> failure, Connector connector, URI uri) {
        for (CompletableFuture<Session> connecting : batch(connector, uri)) {
            assertThat(connecting.handle((session, cause) -> cause).join()).isInstanceOf(failure);
        }
    }

    private static List<CompletableFuture<Session>> batch(Connector connector, URI uri) {
        return Stream.generate(() -> connector.connectAsync(new Asker(), uri))
                .limit(BATCH)
                .toList();
    }
}
