package dev.sidon.itests.clientbenchmark;

import java.util.Random;

/** What is echoed over one connection, and how many messages are under way at a time. */
enum Workload {
    TEXT_64(64, 256),
    BINARY_64K(64 * 1024, 8);

    final int size;
    final int window;

    Workload(int size, int window) {
        this.size = size;
        this.window = window;
    }

    Runnable sender(Link link) {
        if (this == TEXT_64) {
            String text = "x".repeat(size);
            return () -> link.send(text);
        }
        byte[] bytes = new byte[size];
        new Random(1).nextBytes(bytes);
        return () -> link.send(bytes);
    }
}
