package dev.sidon.launcher.boot;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * The framework's scratch folder, one for each running launcher. Its owner holds a file lock, which tells it from the
 * folder of a launcher that was killed.
 */
final class Storage implements Closeable {
    private static final String PREFIX = "sidon-launcher-";
    private static final String LOCK = "owner.lock";

    private final Path folder;
    private final FileChannel lock;

    private Storage(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    /** Makes a new folder in {@code parent}, and deletes the abandoned ones beside it. */
    static Storage create(Path parent) throws IOException {
        Storage storage;
        try {
            Path folder = Files.createTempDirectory(parent, PREFIX);
            // The file gets its name once it is locked, or another launcher might take it for abandoned.
            Path unnamed = folder.resolve("new.lock");
            FileChannel lock = FileChannel.open(unnamed, CREATE_NEW, WRITE);
            lock.lock();
            Files.move(unnamed, folder.resolve(LOCK));
            storage = new Storage(folder, lock);
        } catch (IOException e) {
            throw new IOException(
                    "cannot write in " + parent + "; name another folder with -Djava.io.tmpdir in JAVA_OPTS", e);
        }
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            folders.forEach(storage::deleteIfAbandoned);
        }
        return storage;
    }

    Path folder() {
        return folder;
    }

    @Override
    public void close() throws IOException {
        // The lock outlives the files, so that no other launcher deletes them at the same time.
        try (lock) {
            delete(folder);
        }
    }

    private void deleteIfAbandoned(Path other) {
        try {
            if (other.equals(folder)
                    || !Files.isDirectory(other, NOFOLLOW_LINKS)
                    || !Files.getOwner(other).equals(Files.getOwner(folder))) {
                return;
            }
            try (FileChannel otherLock = FileChannel.open(other.resolve(LOCK), WRITE)) {
                if (otherLock.tryLock() != null) {
                    delete(other);
                }
            }
        } catch (IOException | UncheckedIOException | OverlappingFileLockException inUse) {
            // Its launcher is starting or stopping just now.
        }
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
