package dev.sidon.endpoint.inbound;

import dev.sidon.endpoint.model.EndpointModel;
import dev.sidon.endpoint.threads.Strand;
import dev.sidon.framing.ExtensionChain;
import dev.sidon.framing.Role;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.Receiver;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Decides where and when a session's input is handled: at once, on the transport's thread and in its buffer, or later
 * on a worker, when the endpoint is slow, busy or held. Thread-safe.
 */
public final class Intake implements Receiver {
    /** Why delivery waits. */
    public enum Hold {
        USER,
        BACKLOG,
        RATE,
        /** Waits for a message that is being delivered in parts to end. */
        HANDOVER;

        @SuppressWarnings("EnumOrdinal") // any distinct bits will do
        private int bit() {
            return 1 << ordinal();
        }
    }

    private final Recipient recipient;
    private final Strand strand;
    private final Dispatcher dispatcher;
    private final Inbox inbox;
    private final boolean toleratesBlocking;
    private volatile int holds;
    private volatile boolean ended;
    private volatile boolean inline;
    private volatile boolean heard;
    private volatile @Nullable Runnable whenQuiet;

    public Intake(Recipient recipient, Strand strand, Pipe pipe, Role role, ExtensionChain extensions) {
        this.recipient = recipient;
        this.strand = strand;
        this.dispatcher = new Dispatcher(recipient, role, extensions);
        this.inbox = new Inbox(pipe);
        this.toleratesBlocking = pipe.toleratesBlocking();
    }

    /** Takes the bytes that came with the handshake. Called before the pipe is started. */
    public void preload(ByteBuffer early) {
        if (early.hasRemaining()) {
            inbox.add(early);
        }
    }

    /** Lets the pipe read, once the endpoint has opened. Strand only. */
    public void begin() {
        if (inbox.first() != null) {
            strand.execute(this::drain);
        }
    }

    @Override
    public void onBytes(ByteBuffer bytes) {
        heard = true;
        boolean mayRunInline = toleratesBlocking ? !recipient.pace().isSlow() : recipient.neverBlocks();
        if (!mayRunInline || !strand.tryEnter()) {
            postpone(bytes);
            return;
        }
        inline = true;
        try {
            if (inbox.isEmpty()) {
                consume(bytes);
            }
            if (bytes.hasRemaining() || dispatcher.hasDueStream() || whenQuiet != null) {
                postpone(bytes);
            }
        } finally {
            inline = false;
            strand.exit();
        }
    }

    @Override
    public void onStall() {
        recipient.pace().stalled();
    }

    @Override
    public void onEnd() {
        ended = true;
        if (recipient.isOpen() || !inbox.isEmpty()) {
            proceed();
        } else {
            recipient.onInputEnded(); // nothing is left to deliver, so no worker need wake
        }
    }

    @Override
    public void onClosed(@Nullable IOException failure) {
        recipient.onPipeClosed(failure);
        onEnd();
    }

    /** Returns false if it was held for that reason already. */
    public synchronized boolean hold(Hold reason) {
        boolean isNew = !isHeldFor(reason);
        holds |= reason.bit();
        return isNew;
    }

    public boolean isHeldFor(Hold reason) {
        return (holds & reason.bit()) != 0;
    }

    public void release(Hold reason) {
        synchronized (this) {
            holds &= ~reason.bit();
        }
        proceed();
    }

    /** Holds delivery, and runs the task on the strand as soon as no handler is owed the rest of a message. */
    public void holdForHandover(Runnable task) {
        synchronized (this) {
            hold(Hold.HANDOVER);
            whenQuiet = task;
        }
        proceed();
    }

    /** Delivers to the successor, unless that has been withdrawn in its turn. Strand only. */
    public void endHandover() {
        synchronized (this) {
            if (whenQuiet != null || !isHeldFor(Hold.HANDOVER)) {
                return;
            }
            holds &= ~Hold.HANDOVER.bit();
        }
        dispatcher.reroute();
        proceed();
    }

    /** The memory of input that has not been delivered. */
    public long held() {
        return inbox.held() + dispatcher.held();
    }

    /** Frees what was collected of a message that nobody will get. Strand only. */
    public void dropMessage() {
        dispatcher.dropMessage();
    }

    /** Looks again at what waits, as something has changed. */
    public void proceed() {
        inbox.wake();
        strand.execute(this::drain);
    }

    /** Whether the peer has shown life since the last call, or cannot because it is not being read. */
    public boolean takeSignOfLife() {
        boolean alive = heard || inline || inbox.hasPausedPipe();
        if (alive) {
            heard = false;
        }
        return alive;
    }

    private void postpone(ByteBuffer bytes) {
        if (bytes.hasRemaining()) {
            recipient.onBuffered(bytes.remaining());
            inbox.add(bytes);
        }
        strand.execute(this::drain);
    }

    /** Stops early at a hold, or at a stream whose handler would have to wait for more input. */
    private void consume(ByteBuffer bytes) {
        ClassLoader outer = recipient.enterContext(); // once for the whole read, not for each message
        try {
            while (bytes.hasRemaining() && !dispatcher.hasDueStream() && !isHeld()) {
                dispatcher.step(bytes);
                if (dispatcher.dueStreamIsComplete()) {
                    dispatcher.runDueStream(this::pull);
                }
            }
        } finally {
            EndpointModel.leaveContext(outer);
        }
    }

    /** Handles one read, so that a busy peer cannot keep the strand's other tasks waiting. */
    private void drain() {
        boolean endSeen = ended;
        ByteBuffer bytes = inbox.first();
        if (dispatcher.hasDueStream()) {
            dispatcher.runDueStream(this::pull);
        } else if (bytes != null && !isHeld()) {
            recipient.pace().measure(() -> consume(bytes));
        }
        Runnable task = whenQuiet;
        if (task != null && (!dispatcher.isMidDelivery() || !recipient.isOpen())) {
            whenQuiet = null;
            task.run();
        }
        boolean more = inbox.first() != null;
        if (dispatcher.hasDueStream() || (more && !isHeld())) {
            strand.execute(this::drain);
        } else if (!more && endSeen) {
            recipient.onInputEnded();
        }
    }

    /** For a stream's handler, which has the strand and wants the next piece of its message. */
    private void pull() throws IOException {
        inbox.setWaiting(true);
        try {
            while (true) {
                boolean endSeen = ended;
                ByteBuffer bytes = inbox.first();
                if (!recipient.isOpen() || (bytes == null && endSeen)) {
                    throw new IOException("the session closed in the middle of a message");
                }
                if (bytes != null && !isHeldFor(Hold.BACKLOG)) {
                    dispatcher.step(bytes);
                    return;
                }
                LockSupport.park(this);
                if (Thread.currentThread().isInterrupted()) {
                    throw new InterruptedIOException("interrupted while waiting for the rest of a message");
                }
            }
        } finally {
            inbox.setWaiting(false);
        }
    }

    private boolean isHeld() {
        int reasons = holds;
        return reasons != 0 && recipient.isOpen() && !(reasons == Hold.HANDOVER.bit() && dispatcher.isMidDelivery());
    }
}
