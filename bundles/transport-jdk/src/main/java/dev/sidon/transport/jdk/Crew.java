package dev.sidon.transport.jdk;

import dev.sidon.transport.threads.DaemonThreads;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads and buffers that a transport's loops draw on. Thread-safe. */
final class Crew {
    private static final int BUFFER_SIZE = 256 * 1024;
    private static final int MAX_SPARE_BUFFERS = 8;

    private final ExecutorService threads;
    private final Watchdog watchdog = new Watchdog();
    private final Queue<ByteBuffer> spareBuffers = new ArrayBlockingQueue<>(MAX_SPARE_BUFFERS);

    Crew(Duration idleTime) {
        threads = new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                idleTime.toMillis(),
                TimeUnit.MILLISECONDS,
                new SynchronousQueue<>(),
                new DaemonThreads("sidon-loop"),
                // Once closed, a loop may still need a last thread to close its sockets.
                (lastShift, pool) ->
                        pool.getThreadFactory().newThread(lastShift).start());
    }

    Watchdog watchdog() {
        return watchdog;
    }

    /** Gives the loop a thread, with buffers of its own: the one before may still be using its. */
    void startShift(Loop loop) {
        threads.execute(() -> {
            Shift shift = new Shift(takeBuffer(), takeBuffer());
            loop.run(shift);
            spareBuffers.offer(shift.input());
            spareBuffers.offer(shift.output());
        });
    }

    void close() {
        threads.shutdown();
    }

    private ByteBuffer takeBuffer() {
        ByteBuffer spare = spareBuffers.poll();
        return spare == null ? ByteBuffer.allocateDirect(BUFFER_SIZE) : spare;
    }
}
