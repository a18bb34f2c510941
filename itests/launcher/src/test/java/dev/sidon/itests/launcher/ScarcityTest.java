package dev.sidon.itests.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.RunningProgram;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScarcityTest {
    private static final int DESCRIPTORS = 200;

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "netty"})
    void runningOutOfDescriptorsNeitherKillsTheListenerNorHarmsASession(String transport, @TempDir Path folder)
            throws Exception {
        ProcessBuilder command = Launcher.command(
                folder, "serve", "--port", 0, "--examples", "--deploy", "jars", "--set", "transport=" + transport);
        command.command().addAll(0, List.of("sh", "-c", "ulimit -n " + DESCRIPTORS + " && exec \"$@\"", "sh"));
        try (RunningProgram sidon = RunningProgram.start(command)) {
            URI echo = URI.create(sidon.awaitOutput("ws://\\S+/examples/echo"));
            try (JdkPeer early = new JdkPeer(echo)) {
                assertThat(early.ask("before")).isEqualTo("before");
                List<Socket> crowd = new ArrayList<>();
                for (int i = 0; i < DESCRIPTORS; i++) {
                    crowd.add(new Socket(echo.getHost(), echo.getPort()));
                }
                sidon.awaitOutput("Cannot accept");
                assertThat(early.ask("during")).isEqualTo("during");
                for (Socket each : crowd) {
                    each.close();
                }
            }
            assertThat(JdkPeer.askOnce(echo, "after")).isEqualTo("after");
        }
    }
}
