package dev.sidon.transport.jdk;

import dev.sidon.transport.Completion;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Completions, each waiting for a count of sent bytes. Not thread-safe. */
final class Waiters {
    private record Waiter(long mark, Completion completion) {}

    private final Queue<Waiter> queue = new ArrayDeque<>(2);

    void add(long mark, Completion completion) {
        queue.add(new Waiter(mark, completion));
    }

    List<Completion> takeUpTo(long sent) {
        List<Completion> due = new ArrayList<>();
        while (!queue.isEmpty() && queue.element().mark() <= sent) {
            due.add(queue.remove().completion());
        }
        return due;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }
}
