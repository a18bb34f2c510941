package dev.sidon.itests.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sidon.client.SidonClient;
import dev.sidon.client.Tls;
import dev.sidon.itests.support.OpenSsl;
import dev.sidon.server.ServerBuilder;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.SidonServer;
import dev.sidon.transport.tls.Certificates;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"jdk", "netty"})
class TlsTest {
    private final String transport;

    @AutoClose
    private final SidonClient client;

    @AutoClose
    private SidonServer server;

    private OpenSsl keys;

    TlsTest(String transport) {
        this.transport = transport;
        this.client = SidonClient.builder().set("transport", transport).build();
    }

    @BeforeEach
    void makeKeys(@TempDir Path folder) throws Exception {
        keys = OpenSsl.withAuthority(folder);
    }

    @Test
    void aKeyStoreServesLargeMessagesAndItsPasswordIsNeverShown() throws Exception {
        keys.run("pkcs12 -export -in server.pem -inkey server.key -out server.p12 -passout pass:sesame");
        ServerBuilder builder = builder().set("tls.keystore", file("server.p12"));
        assertThatThrownBy(builder.set("tls.keystore.password", "wrong")::start).hasMessageContaining("server.p12");
        server = builder.set("tls.keystore.password", "sesame").start();

        String large = "é".repeat(1 << 20);
        assertThat(connect(Tls.builder()).ask(large).equals(large)).isTrue();
        assertThat(server.settings().text(ServerSettings.TLS_KEYSTORE_PASSWORD)).doesNotContain("sesame");
    }

    @Test
    void aClientCertificateGivesThePrincipalAndMayBeRequiredOrOptional() throws Exception {
        server = withPem().set("tls.client.ca", file("ca.pem")).start();
        Tls.Builder certified = Tls.builder().identity(keys.file("client.pem"), keys.file("client.key"));

        assertThat(connect(certified).ask("user?")).isEqualTo("CN=client");
        assertThatThrownBy(() -> connect(Tls.builder())).isInstanceOf(IOException.class);
        server.reconfigure(server.settings().with("tls.client.auth", "optional"));
        assertThat(connect(Tls.builder()).ask("user?")).isEqualTo("null");
        assertThat(connect(certified).ask("user?")).isEqualTo("CN=client");
    }

    @Test
    void aRenewedCertificateIsPickedUpOnceItsKeyHasComeAndNoSessionDrops() throws Exception {
        server = withPem().start();
        Asker old = connect(Tls.builder());
        keys.issue("renewed", OpenSsl.EC);
        CompletableFuture<String> warning = new CompletableFuture<>();
        java.util.logging.Logger log = java.util.logging.Logger.getLogger("dev.sidon.server.listening.ServerTls");
        log.setFilter(entry -> !warning.complete(entry.getMessage()));

        Files.move(keys.file("renewed.pem"), keys.file("server.pem"), StandardCopyOption.REPLACE_EXISTING);
        assertThat(warning.get()).contains("is not the key of");
        log.setFilter(null);
        assertThat(servedName()).isEqualTo("CN=server");
        Files.move(keys.file("renewed.key"), keys.file("server.key"), StandardCopyOption.REPLACE_EXISTING);

        await().until(() -> servedName().equals("CN=renewed"));
        assertThat(old.ask("still here")).isEqualTo("still here");
    }

    @Test
    void aTlsHandshakeThatNeverEndsIsCut() throws Exception {
        server = withPem()
                .set("handshake.timeout", "100ms")
                .set("close.timeout", "100ms")
                .start();
        try (Socket silent = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            silent.setSoTimeout(20_000);
            assertThat(silent.getInputStream().readAllBytes()).hasSizeLessThan(100);
        }
    }

    private String servedName() throws Exception {
        AtomicReference<String> name = new AtomicReference<>();
        connect(Tls.builder().hostnameVerifier((host, session) -> {
            name.set(Certificates.ofPeer(session)
                    .get(0)
                    .getSubjectX500Principal()
                    .getName());
            return true;
        }));
        return name.get();
    }

    private Asker connect(Tls.Builder tls) throws Exception {
        Tls trusting = tls.trust(keys.file("ca.pem")).serverName("localhost").build();
        return Asker.connect(client.with(options -> options.tls(trusting)), server.uri("/mirror/a"));
    }

    private ServerBuilder builder() {
        return SidonServer.builder().port(0).set("transport", transport).endpoint(Mirror.class);
    }

    private ServerBuilder withPem() {
        return builder().set("tls.certificate", file("server.pem")).set("tls.key", file("server.key"));
    }

    private String file(String name) {
        return keys.file(name).toString();
    }
}
