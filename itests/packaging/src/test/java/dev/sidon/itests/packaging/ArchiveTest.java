package dev.sidon.itests.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.Checkout;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.Programs;
import dev.sidon.itests.support.RunningProgram;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArchiveTest {
    @TempDir
    Path folder;

    Path home;

    @BeforeEach
    void unpack() throws Exception {
        Path place = folder.resolve("my tools, 100% +#1");
        String archive =
                Checkout.file("launcher/dist/target/sidon-launcher.zip").toString();
        RunningProgram.run(new ProcessBuilder(Programs.require("unzip").toString(), archive, "-d", place.toString()));
        home = place.resolve("sidon");
    }

    @ParameterizedTest
    @MethodSource(Runtimes.INSTALLED)
    void itServesItsOwnDeployFolderWithOnlyAJavaRuntime(Runtimes runtime) throws Exception {
        try (RunningProgram sidon = RunningProgram.start(sidon(runtime, "serve", "--port", "0"))) {
            sidon.awaitOutput("Serving the jars in");
            Files.copy(Checkout.exampleJar("greeting"), home.resolve("deploy/greeting.jar"));
            URI greeting = URI.create(sidon.awaitOutput("ws://\\S+/examples/greeting/") + "en");
            assertThat(JdkPeer.askOnce(greeting, "Ann")).isEqualTo("Hello, Ann");
            assertThat(sidon.output()).doesNotContain("WARNING", "ERROR");
        }
    }

    @Test
    void itsClientTalksToItsServer() throws Exception {
        try (RunningProgram server = RunningProgram.start(sidon(Runtimes.OF_THE_BUILD, "serve", "--port", "0"));
                RunningProgram client = RunningProgram.start(
                        sidon(Runtimes.OF_THE_BUILD, "connect", server.awaitOutput("ws://\\S+/examples/echo")))) {
            client.type("there and back");
            assertThat(client.awaitOutput("there.*")).isEqualTo("there and back");
        }
    }

    @Test
    void itsWindowsScriptHasWindowsLineEndings() {
        assertThat(home.resolve("sidon.cmd")).content().contains("\r\n").doesNotContainPattern("[^\r]\n");
    }

    /** Has no Maven on its path, and none of the JDK's tools among its modules. */
    private ProcessBuilder sidon(Runtimes runtime, String... arguments) throws Exception {
        Path bin = Files.createTempDirectory(folder, "bin");
        Files.createSymbolicLink(bin.resolve("dirname"), Programs.require("dirname"));
        ProcessBuilder command = new ProcessBuilder(home.resolve("sidon").toString());
        command.command().addAll(List.of(arguments));
        command.environment().put("PATH", bin.toString());
        command.environment().put("JAVA_HOME", runtime.home().toString());
        command.environment().put("JAVA_OPTS", "--limit-modules java.se,jdk.unsupported -Djava.io.tmpdir=" + folder);
        return command;
    }
}
