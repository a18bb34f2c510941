package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.Ports;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.framework.BundleException;

class LifeCycleTest {
    private static final List<String> SERVER_STOPPERS =
            List.of("org.apache.felix.scr", "sidon-transport-jdk", "sidon-whiteboard");

    // The clients of ContainerProvider that other tests made keep their threads for a while.
    private final Set<Thread> earlier = Thread.getAllStackTraces().keySet();

    @AutoClose
    private final Osgi osgi = new Osgi();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void anyStartOrderGivesTheSameEndpoints(int seed) throws Exception {
        List<String> order = new ArrayList<>(Osgi.everything());
        osgi.install(order);
        osgi.start(List.of(Osgi.CONFIG_ADMIN));
        osgi.configure(Map.of());
        osgi.bundle(Osgi.CONFIG_ADMIN).stop();
        for (String fixture : List.of("plain", "components", "application")) {
            osgi.installFixture(fixture);
            order.add(fixture);
        }
        Collections.shuffle(order, new Random(seed));
        osgi.start(order);
        await().untilAsserted(() -> assertThat(osgi.paths("default"))
                .as("after %s", order)
                .containsExactly("/Programmatic", "/chosen", "/echo", "/per-session", "/rooms/{room}", "/shared"));
        osgi.awaitAnswer("/per-session", "message 1");
        osgi.awaitNoFailure();
    }

    @Test
    void stoppingEachBundleInTurnLeavesNothingBehindAndTheServerReturns() throws Exception {
        osgi.serve();
        int port = Ports.free();
        osgi.configure(Map.of("port", port));
        await().until(() -> osgi.server("default").port == port);
        osgi.startFixture("plain");
        osgi.startFixture("components");
        restart("sidon-whiteboard", port); // opens whatever the JDK and the framework keep for good
        long descriptors = descriptorsWhileStopped();

        for (String name : Osgi.everything()) {
            restart(name, port);
        }

        osgi.bundle("sidon-whiteboard").stop();
        osgi.bundle("sidon-transport-jdk").stop();
        await().untilAsserted(() -> assertThat(sidonThreads()).isEmpty());
        await().untilAsserted(() -> assertThat(descriptors()).isLessThanOrEqualTo(descriptors));
    }

    @Test
    void theServerReturnsAfterEachOfSidonsBundlesIsRefreshed() throws Exception {
        osgi.serve();
        osgi.startFixture("components");
        for (String name :
                Stream.concat(Osgi.CLIENT.stream(), Osgi.SERVER.stream()).toList()) {
            osgi.refresh(osgi.bundle(name));
            osgi.awaitAnswer("/per-session", "message 1");
        }
    }

    private void restart(String name, int port) throws Exception {
        osgi.awaitAnswer("/per-session", "message 1");
        try (JdkPeer peer = osgi.connect("/echo")) {
            assertThat(peer.ask("open")).isEqualTo("open");
            osgi.bundle(name).stop();
            if (SERVER_STOPPERS.contains(name)) {
                assertThat(ConfigurationTest.isFree(port))
                        .as("the port is free without %s", name)
                        .isTrue();
                assertThat(peer.next()).as("without %s", name).isEqualTo("close 1001");
            } else {
                assertThat(peer.ask("on")).as("without %s", name).isEqualTo("on");
            }
            if (name.equals("sidon-whiteboard")) {
                await().untilAsserted(() -> assertThat(sidonThreads()).isEmpty());
            }
        }
        osgi.bundle(name).start();
        osgi.awaitAnswer("/echo", "hello");
        osgi.awaitAnswer("/per-session", "message 1");
    }

    private long descriptorsWhileStopped() throws BundleException {
        osgi.bundle("sidon-whiteboard").stop();
        await().until(() -> sidonThreads().isEmpty());
        long open = descriptors();
        osgi.bundle("sidon-whiteboard").start();
        return open;
    }

    private static long descriptors() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getOpenFileDescriptorCount()
                : 0;
    }

    private List<String> sidonThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !earlier.contains(thread))
                .map(Thread::getName)
                .filter(name -> name.startsWith("sidon"))
                .toList();
    }
}
