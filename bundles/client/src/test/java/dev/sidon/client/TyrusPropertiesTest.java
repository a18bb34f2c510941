package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.websocket.DeploymentException;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TyrusPropertiesTest {
    private static final String CLIENT = "org.glassfish.tyrus.client.";

    @RegisterExtension
    final Bench bench = new Bench();

    @Test
    void namesWithJdkValuesBecomeOptions() throws Exception {
        ConnectOptions options = new ConnectOptions();
        TyrusProperties properties = new TyrusProperties(Map.of(
                CLIENT + "ClientManager.ContainerTimeout",
                1500,
                CLIENT + "http.redirect",
                true,
                CLIENT + "http.redirect.threshold",
                "2",
                CLIENT + "http.retryAfter",
                "true",
                CLIENT + "http.logUpgrade",
                true,
                CLIENT + "socketBinding",
                InetAddress.getLoopbackAddress(),
                CLIENT + "sslEngineConfigurator",
                SSLContext.getDefault(),
                CLIENT + "sharedContainerIdleTimeout",
                7,
                "org.glassfish.tyrus.incomingBufferSize",
                99,
                "the.applications.own",
                "x"));

        properties.applyTo(options);

        assertThat(options.timeout).hasMillis(1500);
        assertThat(options.redirects).isEqualTo(2);
        assertThat(options.retryAfter).isNotNull();
        assertThat(options.logHandshake).isTrue();
        assertThat(options.localAddress).isEqualTo(InetAddress.getLoopbackAddress());
        assertThat(options.security.context()).isSameAs(SSLContext.getDefault());
        assertThat(options.maxMessageSize).isEqualTo(99);
        assertThat(properties.idleTime()).isEqualTo(Duration.ofSeconds(7));
    }

    @Test
    void theyWorkOnTheBuilderAndAmongUserProperties() throws Exception {
        ScriptedServer proxy = bench.serve(call -> call.refuse(403));
        bench.config.getUserProperties().put(CLIENT + "proxy.headers", Map.of("X-Pass", "1"));

        try (SidonClient client = SidonClient.builder()
                .property(CLIENT + "proxy", "https://127.0.0.1:" + proxy.port())
                .build()) {
            assertThatThrownBy(
                            () -> client.connectToServer(bench.endpoint, bench.config, URI.create("ws://far.invalid")))
                    .isInstanceOf(DeploymentException.class);
        }

        assertThat(proxy.calls.get(0).request.target()).isEqualTo("far.invalid:80");
        assertThat(proxy.sent("X-Pass")).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource({
        "http.redirect, perhaps, neither true nor false",
        "ClientManager.ContainerTimeout, 3s, not a whole number",
        "http.auth.Credentials, x, ConnectOptions.credentials",
        "socketBinding, x, InetAddress",
        "proxyy, x, no such property"
    })
    void whatCannotBeUsedIsRefusedByNameWithTheRemedy(String name, String value, String remedy) {
        assertThatThrownBy(() -> SidonClient.builder().property(CLIENT + name, value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(name, remedy);
    }
}
