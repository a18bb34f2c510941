package dev.sidon.itests.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.Checkout;
import dev.sidon.itests.support.RunningProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the script builds, and what it hands to Java. Maven and Java are stand-ins here that record their calls. */
class ScriptTest {
    @TempDir
    Path folder;

    Path checkout;
    Path script;
    Path source;

    @BeforeEach
    void layOutACheckout() throws IOException {
        checkout = folder.toRealPath().resolve("my checkout");
        script = Files.createDirectories(checkout.resolve("launcher")).resolve("sidon");
        Files.copy(Checkout.file("launcher/sidon"), script, StandardCopyOption.COPY_ATTRIBUTES);
        Files.createFile(checkout.resolve("launcher/pom.xml"));
        source = Files.createFile(Files.createDirectories(checkout.resolve("bundles/server/src/main"))
                .resolve("Server.java"));
        program("java", "printf '%s\\n' \"$@\"");
        program(
                "mvn",
                "echo \"$@\" >> builds; echo working; read go < gate; touch launcher/dist/target/sidon-launcher.zip");
        Files.writeString(checkout.resolve("gate"), "open\n");
    }

    @Test
    void theFirstUseBuildsWithNoTestsAndSaysSoAndTheSecondDoesNot() throws Exception {
        assertThat(RunningProgram.run(command("serve"))).startsWith("sidon: building");
        assertThat(RunningProgram.run(command("serve"))).doesNotContain("building");
        assertThat(builds()).singleElement().asString().contains("-pl launcher/dist -am", "test.skip");
    }

    @Test
    void aChangedOrDeletedSourceBringsANewBuild() throws Exception {
        RunningProgram.run(command("serve"));
        ageEverything();
        Files.writeString(source, "changed");
        RunningProgram.run(command("serve"));
        assertThat(builds()).hasSize(2);
        ageEverything();
        Files.delete(source);
        RunningProgram.run(command("serve"));
        assertThat(builds()).hasSize(3);
    }

    @Test
    void launchersThatStartTogetherBuildOnce() throws Exception {
        Path gate = checkout.resolve("gate");
        Files.delete(gate);
        RunningProgram.run(new ProcessBuilder("mkfifo", gate.toString()));
        try (RunningProgram first = RunningProgram.start(command("serve"))) {
            first.awaitOutput("working");
            try (RunningProgram second = RunningProgram.start(command("serve"))) {
                second.awaitOutput("waiting for another launcher's build");
                Files.writeString(gate, "open\n");
                assertThat(first.awaitExit()).isZero();
                assertThat(second.awaitExit()).isZero();
            }
        }
        assertThat(builds()).hasSize(1);
    }

    @Test
    void aFailedBuildStartsNothing() throws Exception {
        program("mvn", "exit 1");
        try (RunningProgram sidon = RunningProgram.start(command("serve"))) {
            assertThat(sidon.awaitExit()).isEqualTo(1);
            assertThat(sidon.output()).contains("the build failed").doesNotContain("-jar");
        }
    }

    @Test
    void optionsAndArgumentsReachJavaUnchangedEvenThroughALink() throws Exception {
        script = Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/launcher/sidon"));
        ProcessBuilder command = command("serve", "--deploy", "two words", "--set", "allowed.origins=*");
        command.environment().put("JAVA_OPTS", "-Xmx64m *");
        assertThat(RunningProgram.run(command).lines())
                .endsWith(
                        "-Xmx64m",
                        "*",
                        "-jar",
                        checkout + "/launcher/dist/target/sidon-launcher/sidon/lib/sidon-boot.jar",
                        "--deploy",
                        "two words",
                        "--set",
                        "allowed.origins=*");
    }

    @Test
    void anUnknownCommandIsRefusedBeforeAnyBuild() throws Exception {
        try (RunningProgram sidon = RunningProgram.start(command("server"))) {
            assertThat(sidon.awaitExit()).isEqualTo(2);
            assertThat(sidon.output()).contains("no command 'server'", "sidon serve");
        }
        assertThat(checkout.resolve("builds")).doesNotExist();
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(Stream.concat(Stream.of(script.toString()), Stream.of(arguments))
                        .toList())
                .directory(folder.toFile());
        command.environment().remove("JAVA_HOME");
        command.environment().merge("PATH", folder.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        return command;
    }

    private void program(String name, String body) throws IOException {
        Path file = Files.createDirectories(folder.resolve("bin")).resolve(name);
        Files.writeString(file, "#!/bin/sh\n" + body + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    /** A file system's clock is too coarse to order what happens in one test. */
    private void ageEverything() throws IOException {
        try (Stream<Path> files = Files.walk(checkout)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
            }
        }
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds"));
    }
}
