package dev.sidon.itests.support;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;

/** The project's own files, and what the modules before this one have built. */
public final class Checkout {
    public static final String VERSION = System.getProperty("sidon.version");

    private Checkout() {}

    public static Path file(String path) {
        return Path.of(System.getProperty("sidon.root"), path);
    }

    public static Path exampleJar(String name) {
        return file("examples/" + name + "/target/" + name + "-" + VERSION + ".jar");
    }

    /** Copies a folder of the project without what was built in it. */
    public static Path copySources(String folder, Path destination) throws IOException {
        Path source = file(folder);
        Files.walkFileTree(source, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path each, BasicFileAttributes attributes) throws IOException {
                if (each.endsWith("target")) {
                    return FileVisitResult.SKIP_SUBTREE;
                }
                Files.createDirectories(destination.resolve(source.relativize(each)));
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path each, BasicFileAttributes attributes) throws IOException {
                Files.copy(each, destination.resolve(source.relativize(each)), StandardCopyOption.COPY_ATTRIBUTES);
                return FileVisitResult.CONTINUE;
            }
        });
        return destination;
    }
}
