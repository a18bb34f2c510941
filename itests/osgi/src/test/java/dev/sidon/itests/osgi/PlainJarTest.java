package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.itests.support.JdkPeer;
import dev.sidon.whiteboard.WhiteboardProperties;
import dev.sidon.whiteboard.runtime.FailureDTO;
import dev.sidon.whiteboard.runtime.FailureReason;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

class PlainJarTest {
    @AutoClose
    private final Osgi osgi = new Osgi();

    @BeforeEach
    void serve() throws Exception {
        osgi.serve();
    }

    @Test
    void annotatedClassesAreDeployedAndTheirUrlsLogged() throws Exception {
        osgi.startFixture("plain");
        osgi.awaitAnswer("/echo", "hello");
        osgi.awaitAnswer("/rooms/blue", "blue hello");
        String line = "INFO %s listens at ws://127.0.0.1:%d/rooms/{room}"
                .formatted(Fixtures.className("plain", "Room"), osgi.server("default").port);
        await().untilAsserted(() -> assertThat(osgi.log()).containsOnlyOnce(line));
    }

    @Test
    void stoppingABundleWithdrawsItsEndpointsAtOnceAndLeavesOthersConnected() throws Exception {
        Bundle plain = osgi.startFixture("plain");
        osgi.startFixture("application");
        try (JdkPeer leaving = osgi.connect("/echo");
                JdkPeer staying = osgi.connect("/chosen")) {
            assertThat(leaving.ask("open")).isEqualTo("open");
            plain.stop();
            assertThat(JdkPeer.askOnce(osgi.uri("/echo"), "hello")).isEqualTo("HTTP 404");
            assertThat(leaving.next()).isEqualTo("close 1001");
            assertThat(staying.ask("hello")).isEqualTo("chosen");
        }
    }

    @Test
    void anApplicationConfigChoosesWhatIsDeployed() throws Exception {
        osgi.startFixture("application");
        osgi.awaitAnswer("/Programmatic", "programmatic");
        osgi.awaitAnswer("/chosen", "chosen");
        assertThat(osgi.paths("default")).containsExactly("/Programmatic", "/chosen");
    }

    @Test
    void invalidAndUnloadableClassesAreReportedWhileTheRestOfTheirBundleRuns() throws Exception {
        Bundle broken = osgi.startFixture("broken", "Import-Package: *;resolution:=optional");
        osgi.awaitAnswer("/sound", "sound");
        FailureDTO invalid = osgi.awaitFailure(FailureReason.INVALID_ENDPOINT, "TwoHandlers");
        assertThat(invalid.message).containsAnyOf("first", "second").contains("text");
        assertThat(invalid.bundleId).isEqualTo(broken.getBundleId());
        assertThat(osgi.awaitFailure(FailureReason.INVALID_ENDPOINT, "Orphan").message)
                .contains("plain/Echo");

        osgi.startFixture("plain");
        osgi.awaitAnswer("/echo", "hello");
        assertThat(osgi.log())
                .filteredOn(line -> line.startsWith("WARNING") && line.contains("TwoHandlers"))
                .hasSize(1);

        broken.stop();
        osgi.awaitNoFailure();
    }

    @Test
    void aBundleThatCannotSeeTheApiIsReported() throws Exception {
        osgi.startFixture("plain", "Import-Package: jakarta.*;version=\"[9,10)\";resolution:=optional");
        assertThat(osgi.awaitFailure(FailureReason.INVALID_ENDPOINT, "Echo").message)
                .contains("is not wired");
    }

    @Test
    void aLazyBundleIsDeployedThoughNothingHasActivatedIt() throws Exception {
        osgi.installFixture("plain", "Bundle-ActivationPolicy: lazy").start(Bundle.START_ACTIVATION_POLICY);
        osgi.awaitAnswer("/echo", "hello");
    }

    @Test
    void aClassThatWasPublishedAsAServiceIsNotDeployedBesideOrAfterIt() throws Exception {
        Bundle plain = osgi.startFixture("plain");
        Object echo = plain.loadClass(Fixtures.className("plain", "Echo"))
                .getConstructor()
                .newInstance();
        ServiceRegistration<?> service = plain.getBundleContext()
                .registerService(
                        Object.class,
                        echo,
                        FrameworkUtil.asDictionary(
                                Map.of("websocket", true, WhiteboardProperties.ENDPOINT_PATH, "/service")));
        await().untilAsserted(() -> assertThat(osgi.paths("default")).containsExactly("/rooms/{room}", "/service"));

        service.unregister();
        osgi.startFixture("application");
        osgi.awaitAnswer("/chosen", "chosen");
        assertThat(osgi.paths("default")).doesNotContain("/echo", "/service");
    }
}
