package dev.sidon.endpoint.inbound;

import dev.sidon.transport.Pipe;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Input that could not be handled as it came. While more than one read waits here, the pipe is paused. Thread-safe. */
final class Inbox {
    private final Pipe pipe;
    private volatile @Nullable Queue<ByteBuffer> reads;
    private volatile @Nullable Thread waiter;

    /** A pipe may come paused from its handshake. */
    private volatile boolean paused = true;

    Inbox(Pipe pipe) {
        this.pipe = pipe;
    }

    boolean isEmpty() {
        return reads == null;
    }

    synchronized long held() {
        Queue<ByteBuffer> queue = reads;
        return queue == null
                ? 0
                : queue.stream().mapToLong(ByteBuffer::capacity).sum();
    }

    boolean hasPausedPipe() {
        return paused;
    }

    void add(ByteBuffer borrowed) {
        ByteBuffer copy = ByteBuffer.wrap(MessageSink.copyOf(borrowed));
        synchronized (this) {
            Queue<ByteBuffer> queue = reads == null ? new ArrayDeque<>(2) : reads;
            queue.add(copy);
            reads = queue;
            if (queue.size() > 1) {
                paused = true;
                pipe.pause();
            }
        }
        wake();
    }

    /** The oldest read that has bytes left. If there is none, the pipe reads again. */
    synchronized @Nullable ByteBuffer first() {
        Queue<ByteBuffer> queue = reads;
        while (queue != null && !queue.isEmpty()) {
            if (queue.element().hasRemaining()) {
                return queue.element();
            }
            queue.remove();
        }
        reads = null;
        if (paused) {
            paused = false;
            pipe.resume();
        }
        return null;
    }

    /** Makes the caller the thread that {@link #wake} unparks, or nobody. */
    void setWaiting(boolean waiting) {
        waiter = waiting ? Thread.currentThread() : null;
    }

    void wake() {
        LockSupport.unpark(waiter);
    }
}
