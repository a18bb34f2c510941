package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.itests.support.JdkPeer;
import dev.sidon.whiteboard.runtime.FailureReason;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;

class ComponentTest {
    @AutoClose
    private final Osgi osgi = new Osgi();

    @BeforeEach
    void serve() throws Exception {
        osgi.serve();
    }

    @Test
    void aPrototypeIsInjectedOnceForEachSessionAndReleasedOnClose() throws Exception {
        Bundle components = osgi.startFixture("components");
        AtomicInteger living = osgi.service(AtomicInteger.class);
        try (JdkPeer first = osgi.connect("/per-session")) {
            try (JdkPeer second = osgi.connect("/per-session")) {
                assertThat(List.of(first.ask("a"), first.ask("b"), second.ask("c")))
                        .containsExactly("message 1", "message 2", "message 1");
                assertThat(living).hasValue(2);
            }
            await().untilAsserted(() -> assertThat(living).hasValue(1));
            components.stop();
            assertThat(living).hasValue(0);
            assertThat(first.next()).isEqualTo("close 1001");
        }
    }

    @Test
    void aSingletonServesEverySessionAtItsOverridingPathAlone() throws Exception {
        osgi.installFixture("components");
        osgi.bundle("sidon-whiteboard").stop();
        osgi.start(List.of("components", "sidon-whiteboard"));
        try (JdkPeer first = osgi.connect("/shared");
                JdkPeer second = osgi.connect("/shared")) {
            assertThat(List.of(first.ask("a"), second.ask("b"))).containsExactly("tagged 1", "tagged 2");
        }
        osgi.awaitNoFailure();
        assertThat(osgi.paths("default")).containsExactly("/per-session", "/shared");
    }

    @Test
    void aComponentThatIsUnmarkedOrFailsIsReportedAndNeverMadeWithoutItsReferences() throws Exception {
        osgi.startFixture("unready");
        assertThat(osgi.awaitFailure(FailureReason.COMPONENT_NOT_READY, "Unmarked").message)
                .contains("@WebSocketEndpoint");
        assertThat(osgi.awaitFailure(FailureReason.SERVICE_NOT_GETTABLE, "Failing").serviceId)
                .isPositive();
        assertThat(osgi.paths("default")).isEmpty();
    }

    @Test
    void whatABundleAddsOrOpensThroughTheContainerServicesEndsWhenItStops() throws Exception {
        osgi.startFixture("plain");
        Bundle user = osgi.startFixture("containers");
        osgi.awaitAnswer("/added", "added");
        osgi.awaitAnswer("/configured", "added");
        await().until(() -> osgi.paths("default").contains("/echo"));
        assertThat(osgi.call(osgi.uri("/echo")))
                .as("why a taken path is refused")
                .contains("/echo");
        await().until(() -> echoSessions() == 2);
        osgi.awaitNoFailure();

        user.stop();
        assertThat(osgi.paths("default")).containsExactly("/echo", "/rooms/{room}");
        await().until(() -> echoSessions() == 0);
    }

    @Test
    void anEndpointThatIsAddedAfterTheScanFoundItStays() throws Exception {
        osgi.bundle("sidon-client").stop();
        osgi.startFixture("containers");
        osgi.awaitAnswer("/added", "added");

        osgi.bundle("sidon-client").start();

        await().until(() -> osgi.log().stream().anyMatch(line -> line.endsWith("/configured")));
        assertThat(osgi.paths("default")).containsExactly("/added", "/configured");
    }

    private int echoSessions() {
        return osgi.server("default").endpoints.stream()
                .filter(endpoint -> endpoint.path.equals("/echo"))
                .mapToInt(endpoint -> endpoint.sessions)
                .sum();
    }
}
