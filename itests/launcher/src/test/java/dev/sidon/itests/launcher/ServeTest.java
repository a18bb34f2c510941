package dev.sidon.itests.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.RunningProgram;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeTest {
    @TempDir
    Path folder;

    @Test
    void withNoDeployFolderNamedTheExamplesEchoAndBroadcast() throws Exception {
        try (RunningProgram sidon = RunningProgram.start(Launcher.command(folder, "serve", "--port=0"));
                JdkPeer echo = new JdkPeer(URI.create(sidon.awaitOutput("ws://127.0.0.1:\\d+/examples/echo")));
                JdkPeer speaker = new JdkPeer(URI.create(sidon.awaitOutput("ws://\\S+/examples/broadcast")));
                JdkPeer listener = new JdkPeer(URI.create(sidon.awaitOutput("ws://\\S+/examples/broadcast")))) {
            assertThat(echo.ask("héllo")).isEqualTo("héllo");
            assertThat(echo.ask(new byte[] {1, -1})).isEqualTo("bytes 01ff");
            assertThat(listener.ask("I am here")).isEqualTo("I am here");
            assertThat(speaker.next()).isEqualTo("I am here");
        }
    }

    @Test
    void sigtermClosesSessionsWith1001EvenIfTheyCouldBeHandedOverAndLeavesNoFiles() throws Exception {
        try (Launcher sidon = Launcher.serve(folder, "--set", "handover.timeout=60s");
                JdkPeer peer = new JdkPeer(sidon.uri("/examples/echo"))) {
            assertThat(peer.ask("open")).isEqualTo("open");
            assertThat(sidon.program().handle().children()).isEmpty();
            sidon.program().handle().destroy();
            assertThat(peer.next()).isEqualTo("close 1001");
            assertThat(sidon.program().awaitExit()).isEqualTo(128 + 15);
            assertThat(sidon.program().output()).doesNotContain("ERROR", "Exception");
            assertThat(Launcher.temporaryFolder(folder)).isEmptyDirectory();
        }
    }

    @Test
    void aLauncherClearsAwayTheFilesOfAKilledOneButNotOfARunningOne() throws Exception {
        Path temporary = Launcher.temporaryFolder(folder);
        try (Launcher running = Launcher.serve(folder)) {
            String[] ofRunning = temporary.toFile().list();
            Launcher.serve(folder).close();
            assertThat(temporary.toFile().list()).hasSize(2);
            RunningProgram.run(Launcher.command(folder, "serve", "--help"));
            assertThat(temporary.toFile().list()).containsExactly(ofRunning);
            assertThat(JdkPeer.askOnce(running.uri("/examples/echo"), "still")).isEqualTo("still");
        }
    }

    @Test
    void aBusyPortIsNamedWithItsFlag() throws Exception {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
                RunningProgram sidon =
                        RunningProgram.start(Launcher.command(folder, "serve", "--port", busy.getLocalPort()))) {
            assertThat(sidon.awaitExit()).isEqualTo(1);
            assertThat(sidon.output())
                    .containsPattern("sidon: .*" + busy.getLocalPort())
                    .contains("--port");
        }
    }

    @Test
    void aMisspeltKeyIsRefusedWithItsLineAndTheNearestKey() throws Exception {
        Files.writeString(folder.resolve("my.conf"), "# limits\nmax.mesage.size = 1KiB\n");
        try (RunningProgram sidon = RunningProgram.start(Launcher.command(folder, "serve", "--config", "my.conf"))) {
            assertThat(sidon.awaitExit()).isEqualTo(2);
            assertThat(sidon.output()).contains("my.conf, line 2", "max.mesage.size", "max.message.size");
        }
    }

    @Test
    void theFilesSettingsReachTheServerAndFlagsWinOverThem() throws Exception {
        Files.writeString(folder.resolve("my.conf"), "root.path = /file\nmax.message.size = 1KiB\n");
        try (Launcher sidon = Launcher.serve(folder, "--set", "root.path=/", "--config", "my.conf");
                JdkPeer peer = new JdkPeer(sidon.uri("/examples/echo"))) {
            assertThat(peer.ask("x".repeat(1024))).hasSize(1024);
            assertThat(peer.ask("x".repeat(1025))).isEqualTo("close 1009");
        }
    }

    @Test
    void checkPrintsTheSettingsAndServesNothing() throws Exception {
        assertThat(RunningProgram.run(Launcher.command(folder, "serve", "--check", "--set", "ping.interval=5s"))
                        .lines())
                .contains("host=127.0.0.1", "port=8025", "ping.interval=5s");
    }

    @Test
    void theShellListsEndpointsAndLeavingItStopsTheServer() throws Exception {
        try (Launcher sidon = Launcher.serve(folder, "--shell")) {
            int before = sidon.program().output().length();
            sidon.program().type("sidon:endpoints");
            sidon.program().type("echo listed");
            sidon.program().awaitOutput("listed");
            assertThat(sidon.program().output().substring(before)).contains("/examples/echo");
            sidon.program().type("exit 0");
            assertThat(sidon.program().awaitExit()).isZero();
        }
    }
}
