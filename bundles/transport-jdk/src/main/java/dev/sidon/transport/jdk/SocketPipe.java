package dev.sidon.transport.jdk;

import dev.sidon.transport.Completion;
import dev.sidon.transport.Outgoing;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.Receiver;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A socket on a loop. Its monitor guards all its state, and is never held while a receiver or completion runs. */
final class SocketPipe implements Pipe, Selectable {
    private static final System.Logger LOG = System.getLogger(SocketPipe.class.getName());

    /** A writer that has gathered this much sends it itself, so that it cannot outrun the loop. */
    private static final int MAX_GATHERED = 256 * 1024;

    /** A long queue of tiny arrays would take many times the memory that the backlog shows. */
    private static final int MIN_SHARED_BEHIND_BACKLOG = 128;

    /** Up to this size, answers wait for the loop's next run of writes, which is worth a copy. */
    private static final int MAX_DEFERRED = 4 * 1024;

    private enum Reading {
        WAITING,
        /** In the receiver, on the loop. Writes are gathered until it returns. */
        RECEIVING,
        /** In the receiver still, but the loop has moved on. */
        STALLED,
        ENDED
    }

    private final SocketChannel channel;
    private final Loop loop;
    private final InetSocketAddress localAddress;
    private final InetSocketAddress remoteAddress;
    private final Outbox outbox = new Outbox();
    private @Nullable SelectionKey key;
    private @Nullable Receiver receiver;
    private @Nullable Waiters waiters;
    private Reading reading = Reading.WAITING;
    private boolean paused;
    private boolean socketFull;
    private boolean flushScheduled;
    private boolean finishing;
    private boolean outputEnded;
    private boolean closed;

    private SocketPipe(SocketChannel channel, Loop loop) throws IOException {
        this.channel = channel;
        this.loop = loop;
        this.localAddress = (InetSocketAddress) channel.getLocalAddress();
        this.remoteAddress = (InetSocketAddress) channel.getRemoteAddress();
    }

    static SocketPipe open(SocketChannel channel, Loop loop) throws IOException {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        SocketPipe pipe = new SocketPipe(channel, loop);
        SelectionKey key = loop.register(channel, 0, pipe);
        synchronized (pipe) {
            pipe.key = key;
        }
        return pipe;
    }

    @Override
    public void start(Receiver next) {
        synchronized (this) {
            if (!closed) {
                receiver = next;
                updateInterest();
                return;
            }
        }
        next.onClosed(null);
    }

    @Override
    public synchronized void pause() {
        paused = true;
        updateInterest();
    }

    @Override
    public synchronized void resume() {
        paused = false;
        updateInterest();
    }

    @Override
    public void write(Outgoing bytes) {
        write(bytes, true);
    }

    @Override
    public void writeBeforeFlush(Outgoing bytes) {
        write(bytes, false);
    }

    private void write(Outgoing bytes, boolean loopFlushes) {
        int size = bytes.size();
        if (!tryWrite(bytes, size, false, loopFlushes)) {
            flush();
            tryWrite(bytes, size, true, loopFlushes);
        }
    }

    /** Declines, unless forced, where what is gathered should be sent first. */
    private synchronized boolean tryWrite(Outgoing bytes, int size, boolean force, boolean loopFlushes) {
        if (closed || finishing) {
            return true;
        }
        if (!force && !socketFull && (outbox.isCrowdedFor(size) || outbox.backlog() >= MAX_GATHERED)) {
            return false;
        }
        outbox.add(bytes, size);
        if (loopFlushes) {
            scheduleFlush();
        }
        return true;
    }

    @Override
    public void share(byte[] bytes) {
        if (bytes.length < MIN_SHARED_BEHIND_BACKLOG && socketFull) { // a stale look does no harm
            write(Outgoing.of(ByteBuffer.wrap(bytes)));
            return;
        }
        boolean overdue;
        synchronized (this) {
            if (closed || finishing) {
                return;
            }
            outbox.share(bytes);
            scheduleFlush();
            overdue = !socketFull && outbox.backlog() >= MAX_GATHERED;
        }
        if (overdue) {
            flush();
        }
    }

    @Override
    public boolean flush() {
        return send(null);
    }

    @Override
    public void whenSent(Completion completion) {
        IOException failure;
        synchronized (this) {
            if (!closed && outbox.backlog() > 0) {
                waiters = waiters == null ? new Waiters() : waiters;
                waiters.add(outbox.written(), completion);
                return;
            }
            failure = closed ? closedFailure() : null;
        }
        completion.done(failure);
    }

    @Override
    public synchronized long backlog() {
        return outbox.backlog();
    }

    @Override
    public synchronized long sent() {
        return outbox.sent();
    }

    @Override
    public void finish() {
        synchronized (this) {
            finishing = true;
        }
        flush();
    }

    @Override
    public void close() {
        close(null);
    }

    @Override
    public void abort(IOException cause) {
        close(cause);
    }

    @Override
    public boolean toleratesBlocking() {
        return true;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public InetSocketAddress localAddress() {
        return localAddress;
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return remoteAddress;
    }

    @Override
    public boolean serve(int readyOperations, Shift shift) {
        if ((readyOperations & SelectionKey.OP_WRITE) != 0) {
            send(shift.output());
        }
        return (readyOperations & SelectionKey.OP_READ) == 0 || read(shift);
    }

    void flushOnLoop(Shift shift) {
        synchronized (this) {
            flushScheduled = false;
        }
        send(shift.output());
    }

    /** Called by the thread that took over the loop while this pipe's receiver ran. */
    void stalled() {
        Receiver slow;
        synchronized (this) {
            if (reading != Reading.RECEIVING || receiver == null) {
                return;
            }
            slow = receiver;
            reading = Reading.STALLED;
            updateInterest();
        }
        slow.onStall();
        flush();
    }

    private boolean read(Shift shift) {
        Receiver target;
        synchronized (this) {
            if (!wantsInput()) {
                return true;
            }
            target = Objects.requireNonNull(receiver);
            reading = Reading.RECEIVING;
            outbox.borrow(shift.output());
        }
        ByteBuffer input = shift.input().clear();
        int count = readInto(input);
        boolean keptLoop = count <= 0 || deliver(input.flip(), target);
        endReceiving(count < 0, keptLoop && loop.hasMoreToRead());
        if (count < 0) {
            target.onEnd();
        }
        return keptLoop;
    }

    private int readInto(ByteBuffer input) {
        try {
            return channel.read(input);
        } catch (IOException e) {
            close(e);
            return 0;
        }
    }

    private boolean deliver(ByteBuffer input, Receiver target) {
        long call = loop.enterReceiver(this);
        try {
            target.onBytes(input);
        } catch (RuntimeException | Error e) {
            close(new IOException("the receiver failed", e));
            LOG.log(Level.ERROR, "Closed the connection with " + remoteAddress + ", whose receiver failed", e);
        }
        return loop.leaveReceiver(call);
    }

    private void endReceiving(boolean inputEnded, boolean loopIsBusy) {
        Runnable outcome = null;
        synchronized (this) {
            boolean stalled = reading == Reading.STALLED;
            reading = inputEnded ? Reading.ENDED : Reading.WAITING;
            if (loopIsBusy && !inputEnded && outbox.backlog() > 0 && outbox.backlog() <= MAX_DEFERRED) {
                scheduleFlush();
            } else {
                outcome = sendUnderLock(null);
            }
            outbox.giveBack();
            if (stalled || inputEnded) {
                updateInterest();
            }
        }
        if (outcome != null) {
            outcome.run();
        }
    }

    private boolean send(@Nullable ByteBuffer scratch) {
        Runnable outcome;
        boolean allSent;
        synchronized (this) {
            outcome = sendUnderLock(scratch);
            allSent = !closed && outbox.backlog() == 0;
        }
        if (outcome != null) {
            outcome.run();
        }
        return allSent;
    }

    /** Returns what is left to do once the lock is released. */
    private @Nullable Runnable sendUnderLock(@Nullable ByteBuffer scratch) {
        if (closed) {
            return null;
        }
        try {
            boolean full = !outbox.send(channel, scratch);
            if (full != socketFull) {
                socketFull = full;
                updateInterest();
            }
            if (finishing && !full && !outputEnded) {
                outputEnded = true;
                channel.shutdownOutput();
            }
        } catch (IOException e) {
            return markClosed(e);
        }
        if (outputEnded && reading == Reading.ENDED) {
            return markClosed(null);
        }
        if (waiters == null) {
            return null;
        }
        List<Completion> due = takeWaiters(outbox.sent());
        return () -> due.forEach(each -> each.done(null));
    }

    private void close(@Nullable IOException failure) {
        Runnable outcome;
        synchronized (this) {
            outcome = closed ? null : markClosed(failure);
        }
        if (outcome != null) {
            outcome.run();
        }
    }

    private Runnable markClosed(@Nullable IOException failure) {
        closed = true;
        List<Completion> sent = takeWaiters(outbox.sent());
        List<Completion> unsent = takeWaiters(Long.MAX_VALUE);
        outbox.discard();
        Receiver last = receiver;
        receiver = null;
        return () -> {
            Sockets.close(channel);
            loop.wake(); // the descriptor is freed by the next select
            sent.forEach(each -> each.done(null));
            unsent.forEach(each -> each.done(failure == null ? closedFailure() : failure));
            if (last != null) {
                last.onClosed(failure);
            }
        };
    }

    private List<Completion> takeWaiters(long upTo) {
        if (waiters == null) {
            return List.of();
        }
        List<Completion> due = waiters.takeUpTo(upTo);
        waiters = waiters.isEmpty() ? null : waiters;
        return due;
    }

    private void scheduleFlush() {
        if (reading != Reading.RECEIVING && !socketFull && !flushScheduled) {
            flushScheduled = true;
            loop.flushSoon(this);
        }
    }

    private boolean wantsInput() {
        return receiver != null && !paused && (reading == Reading.WAITING || reading == Reading.RECEIVING);
    }

    private void updateInterest() {
        int wanted = (wantsInput() ? SelectionKey.OP_READ : 0) | (socketFull ? SelectionKey.OP_WRITE : 0);
        try {
            if (key != null && !closed && key.interestOps() != wanted) {
                key.interestOps(wanted);
                loop.wake();
            }
        } catch (CancelledKeyException e) {
            LOG.log(Level.DEBUG, "The loop closed before its pipe", e);
        }
    }

    private static IOException closedFailure() {
        return new IOException("the connection is closed");
    }
}
