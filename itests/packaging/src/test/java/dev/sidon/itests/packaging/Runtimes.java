package dev.sidon.itests.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The Java installations to run on. */
enum Runtimes {
    OF_THE_BUILD,
    JAVA_25;

    /** Skips the calling test if this one is not installed. */
    Path home() throws IOException {
        if (this == OF_THE_BUILD) {
            return Path.of(System.getProperty("java.home"));
        }
        Path installations = OF_THE_BUILD.home().getParent();
        try (Stream<Path> homes = Files.list(installations)) {
            for (Path home : homes.toList()) {
                Path release = home.resolve("release");
                if (Files.isRegularFile(release) && Files.readString(release).contains("JAVA_VERSION=\"25")) {
                    return home;
                }
            }
        }
        return Assumptions.abort("There is no Java 25 in " + installations);
    }

    ProcessBuilder java(String... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(home().resolve("bin/java").toString());
        command.command().addAll(List.of(arguments));
        return command;
    }
}
