package dev.sidon.endpoint.outbound;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.ExtensionChain;
import dev.sidon.framing.FrameWriter;
import dev.sidon.framing.Role;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.transport.Completion;
import dev.sidon.transport.Outgoing;
import dev.sidon.transport.Pipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A session's one way out: through the extensions and the frame writer into the pipe. Any thread may send. Every method
 * is done with the frame's payload when it returns, and leaves its position.
 */
public final class Sender implements Function<Frame, byte[]> {
    private record Encoded(FrameWriter writer, Frame frame, int size) implements Outgoing {
        @Override
        public void copyTo(ByteBuffer target) {
            writer.write(frame, target);
        }
    }

    /** Written bytes are reported to the link in steps of this size. */
    private static final int REPORT_STEP = 16 * 1024;

    /** Queueing a smaller broadcast costs a session about as much as a copy would. */
    private static final int MIN_SHARED_SIZE = 1024;

    private final Link link;
    private final Pipe pipe;
    private final FrameWriter writer;
    private final ExtensionChain extensions;
    private final @Nullable Object sharingKey;
    private volatile @Nullable String stoppedBecause;
    private @Nullable Turns turns;

    /** At least the pipe's backlog. The pipe is asked only when this nears a limit. */
    private long backlogBound;

    private boolean flushFollows;
    private int unreported;
    private long sharedBytes;
    private Object lastAudience = this;

    public Sender(Link link, Pipe pipe, FrameWriter writer, ExtensionChain extensions) {
        this.link = link;
        this.pipe = pipe;
        this.writer = writer;
        this.extensions = extensions;
        this.sharingKey = writer.role() == Role.SERVER ? extensions.sharingKey() : null;
    }

    /** Sends a whole message or a control frame without waiting. */
    public synchronized void post(Frame frame, @Nullable Completion completion) throws IOException {
        checkRoomFor(frame.payload().remaining());
        submit(frame, null, completion);
    }

    /** Sends an answer to input. A peer that does not read its answers is not read either. */
    public synchronized void reply(Frame frame) throws IOException {
        checkRoomFor(frame.payload().remaining());
        submit(frame, null, null);
        if (exceeds(link.maxBacklog() / 2)) {
            link.onCongested();
        }
    }

    public synchronized void share(Broadcast broadcast) throws IOException {
        if (sharingKey == null || turns != null) {
            post(broadcast.frame(), null);
            return;
        }
        checkOpen();
        byte[] bytes = broadcast.encoded(sharingKey, this);
        checkRoomFor(bytes.length);
        // TLS seals a copy for each session.
        if (bytes.length >= MIN_SHARED_SIZE && !pipe.isSecure()) {
            sharedBytes += bytes.length;
            lastAudience = broadcast.audience();
        }
        pipe.share(bytes);
        countWritten(bytes.length);
        link.onSent(kindOf(broadcast.frame()), broadcast.frame().payload().remaining());
    }

    /** How much of the backlog is broadcasts, whose memory other sessions share. */
    public synchronized long sharedPartOf(long backlog) {
        sharedBytes = Math.min(sharedBytes, backlog);
        return sharedBytes;
    }

    /** Stands for the sessions that this one last shared a broadcast with. */
    public synchronized Object lastAudience() {
        return lastAudience;
    }

    /** Encodes a broadcast for all sessions with this one's sharing key. */
    @Override
    public byte[] apply(Frame frame) {
        return writer.toBytes(extend(frame));
    }

    /**
     * Sends and waits until the connection has taken the bytes.
     *
     * @param author the same object for all parts of a message, each of which carries the message's opcode; null for a
     *     whole message or a control frame
     * @param slack how many unsent bytes may remain on return
     */
    void send(Frame frame, @Nullable Object author, int slack) throws IOException {
        if (pipe.isLoopThread()) {
            postPart(frame, author);
            return;
        }
        Outcome postponed = null;
        boolean overSlack;
        synchronized (this) {
            checkOpen();
            if (mustWait(frame, author)) {
                if (turns != null && turns.isAuthorThread()) {
                    throw new IllegalStateException(
                            "end the message that is being sent in parts before sending another");
                }
                postponed = new Outcome();
            }
            flushFollows = slack == 0 && postponed == null;
            try {
                submit(frame, author, postponed);
            } finally {
                flushFollows = false;
            }
            overSlack = slack == 0 || exceeds(slack);
        }
        if (postponed != null) {
            postponed.await(link);
        } else if (overSlack) {
            flush();
        }
    }

    void flush() throws IOException {
        if (!pipe.flush() && !pipe.isLoopThread()) {
            Outcome outcome = new Outcome();
            pipe.whenSent(outcome);
            outcome.await();
        }
    }

    /** Sends the close frame, after which nothing else is sent. */
    public synchronized void sendClose(CloseStatus status) {
        stop("the session is closed");
        emit(status.toFrame(), null, null, true);
    }

    /** Makes later sends fail. Takes no lock, as a pipe may report its end from anywhere. */
    public void stop(String reason) {
        if (stoppedBecause == null) {
            stoppedBecause = reason;
        }
    }

    /** After {@link #stop}: fails the sends that wait for their turn. */
    public void failWaiting() {
        List<Turns.Waiting> abandoned;
        synchronized (this) {
            abandoned = turns == null ? List.of() : turns.abandon();
            turns = null;
        }
        for (Turns.Waiting each : abandoned) {
            Completion completion = each.completion();
            if (completion != null) {
                completion.done(new IOException(stoppedBecause));
            }
        }
    }

    /** After {@link #stop}, and when no frame is being decoded. */
    public synchronized void closeExtensions() {
        extensions.close();
    }

    public synchronized boolean isMidMessage() {
        return turns != null;
    }

    public synchronized long backlog() {
        return pipe.backlog() + (turns == null ? 0 : turns.waitingBytes());
    }

    private synchronized void postPart(Frame frame, @Nullable Object author) throws IOException {
        checkRoomFor(frame.payload().remaining());
        submit(frame, author, null);
    }

    private boolean mustWait(Frame frame, @Nullable Object author) {
        return turns != null && !frame.opcode().isControl() && !turns.admits(author);
    }

    private void submit(Frame frame, @Nullable Object author, @Nullable Completion completion) {
        if (turns != null && mustWait(frame, author)) {
            turns.postpone(frame, author, completion);
            return;
        }
        emit(frame, author, completion, true);
        while (turns != null && author != null) {
            Turns.Waiting next = turns.nextAdmitted();
            if (next == null) {
                turns = turns.isIdle() ? null : turns;
                return;
            }
            emit(next.frame(), next.author(), next.completion(), false);
        }
    }

    private void emit(Frame frame, @Nullable Object author, @Nullable Completion completion, boolean ownCall) {
        MessageKind kind = kindOf(frame);
        long messageSize = frame.payload().remaining();
        if (author != null) {
            turns = turns == null ? new Turns() : turns;
            boolean continues = !turns.admits(null);
            turns.wrote(author, frame, ownCall);
            messageSize = turns.writtenSize();
            frame = continues ? new Frame(Opcode.CONTINUATION, 0, frame.payload(), frame.last()) : frame;
        }
        write(frame.opcode().isControl() ? frame : extend(frame));
        if (frame.last()) {
            link.onSent(kind, messageSize);
        }
        if (completion != null) {
            pipe.whenSent(completion);
        }
    }

    private Frame extend(Frame frame) {
        return extensions.changesFrames()
                ? extensions.encode(new Frame(frame.opcode(), 0, frame.payload().duplicate(), frame.last()))
                : frame;
    }

    private void write(Frame frame) {
        int size = writer.sizeOf(frame);
        if (flushFollows) {
            pipe.writeBeforeFlush(new Encoded(writer, frame, size));
        } else {
            pipe.write(new Encoded(writer, frame, size));
        }
        countWritten(size);
    }

    private void countWritten(int size) {
        backlogBound += size;
        if (size < REPORT_STEP - unreported) {
            unreported += size;
        } else {
            link.onBuffered((long) unreported + size);
            unreported = 0;
        }
    }

    private static MessageKind kindOf(Frame frame) {
        Opcode opcode = frame.opcode();
        return opcode == Opcode.TEXT
                ? MessageKind.TEXT
                : opcode == Opcode.BINARY ? MessageKind.BINARY : MessageKind.CONTROL;
    }

    private void checkOpen() throws IOException {
        String reason = stoppedBecause;
        if (reason != null) {
            throw new IOException(reason);
        }
    }

    /** One message of any size fits an empty backlog. */
    private void checkRoomFor(int size) throws IOException {
        checkOpen();
        long limit = link.maxBacklog();
        if (exceeds(Math.max(0, limit - size))) {
            pipe.flush(); // what is only gathered is not the peer's fault
            if (exceeds(Math.max(0, limit - size))) {
                link.drop("the peer is more than max.backlog (" + limit + " bytes) behind");
                checkOpen();
            }
        }
    }

    private boolean exceeds(long limit) {
        long waiting = turns == null ? 0 : turns.waitingBytes();
        if (backlogBound + waiting > limit) {
            backlogBound = pipe.backlog();
        }
        return backlogBound + waiting > limit;
    }
}
