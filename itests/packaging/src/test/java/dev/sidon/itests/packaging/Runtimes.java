package dev.sidon.itests.packaging;

import java.nio.file.Path;
import java.util.List;

/** The Java installations to run on. */
enum Runtimes {
    OF_THE_BUILD,
    JAVA_25;

    static final String INSTALLED = "dev.sidon.itests.packaging.Runtimes#installed";

    static List<Runtimes> installed() {
        return System.getenv("JAVA25_HOME") == null ? List.of(OF_THE_BUILD) : List.of(values());
    }

    Path home() {
        return Path.of(this == OF_THE_BUILD ? System.getProperty("java.home") : System.getenv("JAVA25_HOME"));
    }

    ProcessBuilder java(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(home().resolve("bin/java").toString());
        command.command().addAll(List.of(arguments));
        return command;
    }
}
