package dev.sidon.itests.support;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the other programs that tests need. */
public final class Programs {
    private Programs() {}

    /** Returns the first of the names that is installed, or skips the calling test. */
    public static Path require(String... names) {
        return Arrays.stream(names)
                .flatMap(name -> find(name).stream())
                .findFirst()
                .orElseGet(() -> Assumptions.abort(String.join(" or ", names) + " is not on the PATH"));
    }

    private static Optional<Path> find(String name) {
        String[] path = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1);
        // Debian keeps servers in /usr/sbin, which is on root's PATH alone.
        return Stream.concat(Arrays.stream(path), Stream.of("/usr/sbin"))
                .map(folder -> Path.of(folder, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }
}
