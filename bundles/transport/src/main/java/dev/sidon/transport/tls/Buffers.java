package dev.sidon.transport.tls;

import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Buffers that pipes borrow while they work, so that an idle pipe holds none. Thread-safe. */
final class Buffers {
    private static final int SMALLEST = 32 * 1024;
    private static final int LARGEST_KEPT = 512 * 1024;
    private static final int MOST_KEPT = 8;

    private final Queue<ByteBuffer> spare = new ArrayBlockingQueue<>(MOST_KEPT);

    ByteBuffer borrow(int room) {
        ByteBuffer buffer = spare.poll();
        return buffer != null && buffer.capacity() >= room ? buffer : ByteBuffer.allocate(Math.max(room, SMALLEST));
    }

    /** Returns the buffer that is being filled, or a larger one with its content, so that more bytes fit. */
    ByteBuffer withRoom(@Nullable ByteBuffer filling, int room) {
        if (filling == null) {
            return borrow(room);
        }
        if (filling.remaining() >= room) {
            return filling;
        }
        int held = filling.position();
        return borrow(held + Math.max(room, held)).put(filling.flip());
    }

    void giveBack(ByteBuffer buffer) {
        if (buffer.capacity() <= LARGEST_KEPT) {
            spare.offer(buffer.clear());
        }
    }
}
