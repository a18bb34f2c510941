package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

class StandardApiTest {
    private static final String ACTIVATOR = "Bundle-Activator: " + Fixtures.className("standard", "StandardCalls");
    private static final List<String> JAKARTA = List.of("jakarta.websocket-client-api", "jakarta.websocket-api");

    @AutoClose
    private final Osgi osgi = new Osgi();

    @Test
    void theStaticEntryPointsWorkBeforeAnyOfSidonHasStarted() throws Exception {
        osgi.install(Osgi.everything());
        osgi.startFixture("standard", ACTIVATOR);
        assertEchoes();
    }

    @Test
    void theyWorkWhereTheJakartaJarsWereResolvedFirst() throws Exception {
        osgi.install(JAKARTA);
        osgi.start(JAKARTA);
        osgi.serve();
        Bundle user = osgi.startFixture("standard", ACTIVATOR);
        assertThat(FrameworkUtil.getBundle(user.loadClass("jakarta.websocket.ContainerProvider")))
                .isEqualTo(osgi.bundle("jakarta.websocket-client-api"));
        assertEchoes();
    }

    @Test
    void theyWorkWhereTheJakartaJarsComeLater() throws Exception {
        osgi.serve();
        osgi.install(JAKARTA);
        osgi.start(JAKARTA);
        osgi.startFixture("standard", ACTIVATOR);
        assertEchoes();
    }

    @Test
    void theClientServiceNeedsNoServerBundle() throws Exception {
        osgi.install(Osgi.SCR);
        osgi.install(Osgi.CLIENT);
        osgi.start(Osgi.SCR);
        osgi.start(Osgi.CLIENT);
        assertThat(osgi.service("jakarta.websocket.WebSocketContainer")).isNotNull();
    }

    private void assertEchoes() throws Exception {
        osgi.serve();
        osgi.startFixture("plain");
        osgi.awaitAnswer("/echo", "hello");
        assertThat(osgi.call(osgi.uri("/echo"))).isEqualTo("by the standard API");
    }
}
