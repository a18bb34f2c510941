package dev.sidon.endpoint.outbound;

import dev.sidon.framing.extension.Frame;
import dev.sidon.transport.Completion;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The message that is being sent in parts, and the frames that wait for its end. Not thread-safe. */
final class Turns {
    /** The author identifies a message in parts, and is null for a whole one. */
    record Waiting(
            Frame frame, @Nullable Object author, @Nullable Completion completion) {}

    private final Queue<Waiting> waiting = new ArrayDeque<>(2);
    private @Nullable Object author;
    private @Nullable Thread authorThread;
    private long waitingBytes;
    private long writtenSize;

    boolean admits(@Nullable Object candidate) {
        return author == null || author.equals(candidate);
    }

    boolean isAuthorThread() {
        return Thread.currentThread().equals(authorThread);
    }

    boolean isIdle() {
        return author == null && waiting.isEmpty();
    }

    long waitingBytes() {
        return waitingBytes;
    }

    /** Notes that a part went out, by the author's own call or from the queue. */
    void wrote(Object partAuthor, Frame part, boolean ownCall) {
        boolean last = part.last();
        writtenSize = (author == null ? 0 : writtenSize) + part.payload().remaining();
        author = last ? null : partAuthor;
        authorThread = last || !ownCall ? null : Thread.currentThread();
    }

    /** The size so far of the message whose part went out last. */
    long writtenSize() {
        return writtenSize;
    }

    void postpone(Frame frame, @Nullable Object frameAuthor, @Nullable Completion completion) {
        ByteBuffer copy = ByteBuffer.allocate(frame.payload().remaining());
        copy.put(frame.payload().duplicate()).flip();
        waiting.add(new Waiting(new Frame(frame.opcode(), 0, copy, frame.last()), frameAuthor, completion));
        waitingBytes += cost(copy);
    }

    @Nullable
    Waiting nextAdmitted() {
        for (Iterator<Waiting> all = waiting.iterator(); all.hasNext(); ) {
            Waiting next = all.next();
            if (admits(next.author())) {
                all.remove();
                waitingBytes -= cost(next.frame().payload());
                return next;
            }
        }
        return null;
    }

    List<Waiting> abandon() {
        return List.copyOf(waiting);
    }

    /** Counts the objects around the bytes too, or empty messages could pile up without limit. */
    private static long cost(ByteBuffer payload) {
        return payload.remaining() + 128L;
    }
}
