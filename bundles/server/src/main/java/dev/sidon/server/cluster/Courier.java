package dev.sidon.server.cluster;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.server.Cluster;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** One stay in a cluster: takes notes to the other nodes, each at most once and in order. Thread-safe. */
final class Courier implements Cluster.Listener {
    interface Addressee {
        /** Must not block. */
        void onNote(String from, Note note);

        void onNodeLeft(String node);
    }

    private static final System.Logger LOG = System.getLogger(Courier.class.getName());

    /** Nodes are remembered after they leave, as one that was only cut off may repeat a packet on its return. */
    private static final int MAX_REMEMBERED = 1024;

    private final Engine engine;
    private final AtomicLong packetNumbers;
    private final Addressee addressee;
    private final CompletableFuture<Cluster> joined = new CompletableFuture<>();
    private final Map<String, Lane> lanes = new ConcurrentHashMap<>();
    private final Map<String, Long> lastPackets = new LinkedHashMap<>(16, 0.75f, true);
    private volatile boolean closed;

    Courier(Engine engine, AtomicLong packetNumbers, Addressee addressee) {
        this.engine = engine;
        this.packetNumbers = packetNumbers;
        this.addressee = addressee;
    }

    /** Blocks until it has joined or failed. */
    void join(Cluster.Provider provider, Settings settings) {
        try {
            joined.complete(provider.join(engine.id(), settings, this));
            LOG.log(Level.INFO, "Joined the cluster as node " + engine.id());
        } catch (IOException | RuntimeException | LinkageError e) {
            joined.completeExceptionally(e);
            LOG.log(Level.ERROR, "Cannot join the cluster, so this server runs alone", e);
        }
    }

    CompletableFuture<Cluster> joined() {
        return joined;
    }

    Set<String> others() {
        return Set.copyOf(lanes.keySet());
    }

    /** Returns false if the node is unknown or too far behind. */
    boolean post(String node, Note note, long limit) {
        Lane lane = lanes.get(node);
        return lane != null && lane.offer(note.toBytes(), limit);
    }

    void postToAll(Note note, long limit) {
        if (!lanes.isEmpty()) {
            byte[] bytes = note.toBytes();
            lanes.values().forEach(lane -> lane.offer(bytes, limit));
        }
    }

    /** The future completes once it has left, which waits for a join that is under way. */
    CompletableFuture<?> leave() {
        closed = true;
        onNodes(Set.of());
        return joined.thenAcceptAsync(Cluster::close, engine.workers());
    }

    @Override
    public synchronized void onNodes(Set<String> others) {
        for (String node : closed ? Set.<String>of() : others) {
            if (lanes.putIfAbsent(node, new Lane(node, engine, packetNumbers, packet -> send(node, packet))) == null) {
                LOG.log(Level.INFO, "Node " + node + " is in the cluster");
            }
        }
        lanes.forEach((node, lane) -> {
            if (!others.contains(node)) {
                LOG.log(Level.INFO, "Node " + node + " has left the cluster");
                lanes.remove(node);
                lane.close();
                addressee.onNodeLeft(node);
            }
        });
    }

    @Override
    public void onPacket(byte[] bytes) {
        try {
            Packet packet = Packet.read(bytes);
            Lane lane = lanes.get(packet.from());
            // A node that is not known yet could get no answer. It will repeat its packet.
            if (lane != null && packet.isReceipt()) {
                lane.onReceipt(packet.number());
            } else if (lane != null) {
                send(packet.from(), Packet.toBytes(engine.id(), packet.number(), List.of()));
                deliver(packet);
            }
        } catch (RuntimeException e) {
            LOG.log(Level.WARNING, "Ignoring a packet that cannot be read", e);
        }
    }

    private void deliver(Packet packet) {
        if (packet.number() <= lastPackets.getOrDefault(packet.from(), 0L)) {
            return;
        }
        lastPackets.put(packet.from(), packet.number());
        if (lastPackets.size() > MAX_REMEMBERED) {
            lastPackets.remove(lastPackets.keySet().iterator().next());
        }
        while (packet.notes().hasRemaining()) {
            addressee.onNote(packet.from(), Note.read(packet.notes()));
        }
    }

    private void send(String node, byte[] packet) {
        try {
            Cluster cluster = joined.getNow(null);
            if (cluster != null) {
                cluster.send(node, packet);
            }
        } catch (RuntimeException e) {
            LOG.log(Level.DEBUG, "A packet will have to be repeated", e);
        }
    }
}
