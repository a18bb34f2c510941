package dev.sidon.itests.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sidon.itests.support.Checkout;
import dev.sidon.itests.support.Jdk;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.RunningProgram;
import java.io.File;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EmbeddedExampleTest {
    private static final String MODULE = "dev.sidon.examples.embedded";
    private static final String MAIN = MODULE + ".App";
    private static final Path JAR = Checkout.file("examples/embedded/target/embedded.jar");
    private static final Path LIB = Checkout.file("examples/embedded/target/lib");
    private static final String PATH = JAR + File.pathSeparator + LIB;

    @TempDir
    Path folder;

    @Test
    void itsLibrariesAreNamedModulesOfSidonAndTheJakartaApiAlone() {
        assertThat(ModuleFinder.of(LIB).findAll())
                .isNotEmpty()
                .extracting(ModuleReference::descriptor)
                .allSatisfy(module -> {
                    assertThat(module.isAutomatic()).as(module.name()).isFalse();
                    assertThat(module.name()).matches("dev\\.sidon\\..*|jakarta\\.websocket.*");
                });
    }

    @ParameterizedTest
    @MethodSource(Runtimes.INSTALLED)
    void itRunsOnTheModulePath(Runtimes runtime) throws Exception {
        assertServes(runtime.java("--module-path", PATH, "--module", MODULE + "/" + MAIN, "0"));
    }

    @ParameterizedTest
    @MethodSource(Runtimes.INSTALLED)
    void itRunsOnTheClassPath(Runtimes runtime) throws Exception {
        assertServes(runtime.java("--class-path", PATH + File.separator + "*", MAIN, "0"));
    }

    @Test
    void itRunsAsAJlinkImageWithNoModuleOfTheJdkButTheBase() throws Exception {
        assumeTrue(ToolProvider.findFirst("jlink").isPresent(), "This JDK has no jlink");
        Path image = folder.resolve("image");
        String launcher = "app=" + MODULE + "/" + MAIN;
        Jdk.run("jlink", List.of("-p", PATH, "--add-modules", MODULE, "--launcher", launcher, "--output", image));
        assertThat(image.resolve("release")).content().containsOnlyOnce("java.").contains("java.base");
        assertServes(new ProcessBuilder(image.resolve("bin/app").toString(), "0"));
    }

    @Test
    void withoutItsOpensLineItIsToldTheLineToAdd() throws Exception {
        Path sources = Checkout.copySources("examples/embedded/src/main/java", folder.resolve("sources"));
        Path descriptor = sources.resolve("module-info.java");
        Files.writeString(descriptor, Files.readString(descriptor).replaceFirst("opens [^;]+;", ""));
        Path classes = folder.resolve("classes");
        Jdk.run(
                "javac",
                List.of("-p", LIB, "--module-source-path", MODULE + "=" + sources, "-m", MODULE, "-d", classes));

        String path = classes + File.pathSeparator + LIB;
        try (RunningProgram app =
                RunningProgram.start(Runtimes.OF_THE_BUILD.java("-p", path, "-m", MODULE + "/" + MAIN, "0"))) {
            assertThat(app.awaitExit()).isEqualTo(1);
            assertThat(app.output()).contains("opens " + MODULE + " to dev.sidon.endpoint;", "module-info.java");
        }
    }

    private static void assertServes(ProcessBuilder command) throws Exception {
        try (RunningProgram app = RunningProgram.start(command);
                JdkPeer peer = new JdkPeer(URI.create(app.awaitOutput("Listening at (\\S+)")))) {
            assertThat(peer.ask("one")).isEqualTo("1: one");
            assertThat(peer.ask("two")).isEqualTo("2: two");
            // The script of a jlink image runs Java as its child.
            app.handle().children().findAny().orElse(app.handle()).destroy();
            assertThat(peer.next()).isEqualTo("close 1001");
            app.awaitExit();
            assertThat(app.output()).doesNotContain("WARNING", "Exception");
        }
    }
}
