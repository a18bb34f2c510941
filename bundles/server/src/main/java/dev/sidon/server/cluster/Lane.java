package dev.sidon.server.cluster;

import dev.sidon.endpoint.engine.Engine;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The notes that wait for one other node. One packet is under way at a time, and is repeated until its receipt comes.
 * That keeps the order, gathers notes under load, and bounds what the cluster holds. Thread-safe; it never blocks.
 */
final class Lane {
    private static final System.Logger LOG = System.getLogger(Lane.class.getName());
    private static final int FULL_PACKET = 256 * 1024;
    private static final Duration REPEAT_AFTER = Duration.ofSeconds(1);

    /** About what the JVM adds to a queued array. */
    private static final int NOTE_OVERHEAD = 24;

    private final String node;
    private final Engine engine;
    private final AtomicLong packetNumbers;
    private final Consumer<byte[]> carrier;
    private final Queue<byte[]> waiting = new ArrayDeque<>();
    private long waitingBytes;
    private long dropped;
    private boolean busy;
    private long awaited;
    private @Nullable Future<?> repeat;

    /** The numbers only ever grow, even from one lane to a later one for the same node. */
    Lane(String node, Engine engine, AtomicLong packetNumbers, Consumer<byte[]> carrier) {
        this.node = node;
        this.engine = engine;
        this.packetNumbers = packetNumbers;
        this.carrier = carrier;
    }

    /** Returns false if the note was dropped. One of any size fits an empty lane. */
    synchronized boolean offer(byte[] note, long limit) {
        if (!waiting.isEmpty() && waitingBytes + note.length > limit) {
            if (dropped++ == 0) {
                LOG.log(
                        Level.WARNING,
                        "Node " + node + " is more than cluster.max.backlog behind, and misses messages");
            }
            return false;
        }
        waiting.add(note);
        waitingBytes += note.length + NOTE_OVERHEAD;
        if (!busy) {
            busy = true;
            engine.workers().execute(this::sendNext);
        }
        return true;
    }

    void onReceipt(long number) {
        synchronized (this) {
            if (number != awaited) {
                return;
            }
            stopRepeating();
        }
        sendNext();
    }

    synchronized void close() {
        dropped += waiting.size();
        waiting.clear();
        stopRepeating();
        reportDropped();
    }

    private void sendNext() {
        List<byte[]> notes = new ArrayList<>();
        long number;
        synchronized (this) {
            for (int size = 0; size < FULL_PACKET && !waiting.isEmpty(); size += notes.get(notes.size() - 1).length) {
                waitingBytes -= waiting.element().length + NOTE_OVERHEAD;
                notes.add(waiting.remove());
            }
            if (notes.isEmpty()) {
                busy = false;
                reportDropped();
                return;
            }
            number = packetNumbers.incrementAndGet();
            awaited = number;
        }
        transmit(number, Packet.toBytes(engine.id(), number, notes));
    }

    private void transmit(long number, byte[] packet) {
        synchronized (this) {
            if (number != awaited) {
                return;
            }
            repeat = engine.schedule(REPEAT_AFTER, () -> engine.workers().execute(() -> transmit(number, packet)));
        }
        carrier.accept(packet);
    }

    private void stopRepeating() {
        awaited = 0;
        if (repeat != null) {
            repeat.cancel(false);
            repeat = null;
        }
    }

    private void reportDropped() {
        if (dropped > 0) {
            LOG.log(Level.WARNING, "Node " + node + " missed " + dropped + " messages");
            dropped = 0;
        }
    }
}
