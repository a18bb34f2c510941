package dev.sidon.itests.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sidon.client.http.HandshakeException;
import dev.sidon.itests.support.OpenSsl;
import dev.sidon.itests.support.Ports;
import dev.sidon.itests.support.Programs;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApacheDigestTest {
    private static final Path MODULES = Path.of("/usr/lib/apache2/modules");
    private static final String PASSWORD = "p\u00e4ssword";
    private static final String CONFIG = """
            ServerName localhost
            Listen 127.0.0.1:PORT
            PidFile httpd.pid
            DefaultRuntimeDir .
            ErrorLog error.log
            User #65534
            Group #65534
            <Location />
              AuthType Digest
              AuthName "the, realm"
              AuthUserFile users
              Require valid-user
              ProxyPass ws://127.0.0.1:BACKEND/
            </Location>
            """;

    @TempDir
    static Path folder;

    @AutoClose
    static NodeServer backend;

    @AutoClose
    static Daemon apache;

    @BeforeAll
    static void start() throws Exception {
        Path program = Programs.require("apache2");
        assumeTrue(Files.isDirectory(MODULES), "Apache's modules are not where Debian puts them");
        backend = NodeServer.start(OpenSsl.withAuthority(folder));
        int port = Ports.free();
        byte[] secret = MessageDigest.getInstance("MD5").digest(("me:the, realm:" + PASSWORD).getBytes(UTF_8));
        Files.writeString(
                folder.resolve("users"), "me:the, realm:" + HexFormat.of().formatHex(secret) + "\n");
        String modules = Stream.of(
                        "mpm_event authn_core authn_file authz_core authz_user auth_digest proxy proxy_wstunnel"
                                .split(" ", -1))
                .map(name -> "LoadModule " + name + "_module " + MODULES.resolve("mod_" + name + ".so") + "\n")
                .collect(Collectors.joining());
        Files.writeString(
                folder.resolve("httpd.conf"),
                modules + CONFIG.replace("PORT", "" + port).replace("BACKEND", "" + backend.port()));
        apache = Daemon.start(folder, port, program, "-d", folder, "-f", "httpd.conf", "-D", "NO_DETACH");
    }

    @Test
    void theRightPasswordGetsThrough() throws Exception {
        assertThat(Asker.ask(uri(), "?authorization", options -> options.credentials("me", PASSWORD)))
                .asString()
                .startsWith("Digest username=\"me\"");
    }

    @Test
    void aWrongPasswordFailsWithApachesPage() {
        HandshakeException refusal = Asker.refusal(uri(), options -> options.credentials("me", "wrong"));

        assertThat(refusal.getReason()).isEqualTo(HandshakeException.Reason.UNAUTHORIZED);
        assertThat(refusal.getBody()).contains("401 Unauthorized");
    }

    private static URI uri() {
        return URI.create("ws://127.0.0.1:" + apache.port() + "/room?name=a%20b");
    }
}
