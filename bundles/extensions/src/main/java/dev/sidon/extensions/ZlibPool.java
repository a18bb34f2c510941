package dev.sidon.extensions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Spare zlib streams, which are costly to make, for connections that need one only during a message. Thread-safe. */
final class ZlibPool {
    private static final int MAX_SPARES = 2 * Runtime.getRuntime().availableProcessors();

    private final Deque<Deflater> deflaters = new ArrayDeque<>();
    private final Deque<Inflater> inflaters = new ArrayDeque<>();
    private boolean closed;

    synchronized Deflater takeDeflater() {
        return deflaters.isEmpty() ? new Deflater(Deflater.DEFAULT_COMPRESSION, true) : deflaters.pop();
    }

    synchronized Inflater takeInflater() {
        return inflaters.isEmpty() ? new Inflater(true) : inflaters.pop();
    }

    void release(Deflater deflater) {
        deflater.reset();
        if (!keep(deflaters, deflater)) {
            deflater.end();
        }
    }

    void release(Inflater inflater) {
        inflater.reset();
        if (!keep(inflaters, inflater)) {
            inflater.end();
        }
    }

    synchronized void close() {
        closed = true;
        deflaters.forEach(Deflater::end);
        deflaters.clear();
        inflaters.forEach(Inflater::end);
        inflaters.clear();
    }

    private synchronized <T> boolean keep(Deque<T> spares, T stream) {
        return !closed && spares.size() < MAX_SPARES && spares.offerFirst(stream);
    }
}
