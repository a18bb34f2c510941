package dev.sidon.server.deploy;

import java.util.concurrent.CompletableFuture;

/**
 * Counts the sessions on their way to an endpoint. They run its code before they are among its sessions, so its
 * withdrawal waits for them too: afterwards its class loader may be dead. Thread-safe.
 */
final class Arrivals {
    private final CompletableFuture<Boolean> over = new CompletableFuture<>();
    private int underWay;
    private boolean closed;

    /** Returns false once closed. */
    synchronized boolean begin() {
        if (!closed) {
            underWay++;
        }
        return !closed;
    }

    synchronized void end() {
        underWay--;
        completeIfOver();
    }

    /** The future completes when the last arrival has ended. Stages that depend on it must not block. */
    synchronized CompletableFuture<?> close() {
        closed = true;
        completeIfOver();
        return over;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    private void completeIfOver() {
        if (closed && underWay == 0) {
            over.complete(true);
        }
    }
}
