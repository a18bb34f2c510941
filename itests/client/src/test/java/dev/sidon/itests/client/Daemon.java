package dev.sidon.itests.client;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A server program that listens on a loopback port for the length of a test. */
record Daemon(Process process, int port) implements AutoCloseable {
    static Daemon start(Path folder, int port, Object... command) throws IOException {
        // Started by root, servers become another user, who must still read their files.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path log = Files.createTempFile(folder, "daemon", ".log");
        Process process = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Daemon daemon = new Daemon(process, port);
        try {
            await().atMost(Duration.ofSeconds(30))
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> !process.isAlive() || daemon.listens());
        } catch (RuntimeException e) {
            daemon.close();
            throw e;
        }
        if (!process.isAlive()) {
            throw new AssertionError(command[0] + " ended: " + Files.readString(log));
        }
        return daemon;
    }

    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroy();
        process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    private boolean listens() {
        try (Socket probe = new Socket(InetAddress.getByName("127.0.0.1"), port)) {
            return probe.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
