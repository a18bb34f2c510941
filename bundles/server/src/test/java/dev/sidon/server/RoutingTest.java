package dev.sidon.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.websocket.DeploymentException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingTest {
    @AutoClose
    private final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({
        "/a/b/c, /a/b/c",
        "/a/d/c, /a/{var}/c",
        "/a/x/y/, /a/{one}/{two}",
        "/a/b/y, /a/{one}/{two}",
        "/b/d, /b/{var}",
        "/c/d, /{var}/d",
        "/x/../%61/b/./c, /a/b/c",
        "/caf%C3%A9, /café/",
        "/, /",
        "/b, ",
        "/a//c, ",
        "/a/b/c/d, "
    })
    void theBestTemplateIsFoundFromLeftToRight(String request, String expected) throws Exception {
        for (String path : List.of("/a/{var}/c", "/a/b/c", "/a/{one}/{two}", "/{var}/d", "/b/{var}", "/café/", "/")) {
            rig.serveEcho(path);
        }

        assertThat(rig.server.find(request).map(Deployment::path).orElse(null)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a", "/a//b", "/a/../b", "/./a", "/a{b}", "/{}", "/{a}/{a}", "/a?b"})
    void aMalformedPathIsRefused(String path) {
        assertThatThrownBy(() -> rig.serveEcho(path))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining("the path '" + path + "'");
    }

    @Test
    void equivalentTemplatesClashAndTheFirstKeepsRunning() throws Exception {
        rig.serveEcho("/a/{one}");

        assertThatThrownBy(() -> rig.serveEcho("/a/{two}/")).hasMessageContaining("clashes with /a/{one}");
        assertThat(rig.connect("/a/b").ask("here")).isEqualTo("here");
    }

    @Test
    void aNewRootPathAndPortDropNoSession() throws Exception {
        rig.serveEcho("/echo");
        Peer early = rig.connect("/echo");
        int port;
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }

        rig.set("root.path", "ws/").set("port", String.valueOf(port));

        assertThat(rig.server.uri("/echo")).hasToString("ws://127.0.0.1:" + port + "/ws/echo");
        assertThat(rig.attempt("/echo").status).isEqualTo(404);
        assertThat(rig.connect("/ws/echo").ask("new")).isEqualTo("new");
        assertThat(early.ask("old")).isEqualTo("old");
    }
}
