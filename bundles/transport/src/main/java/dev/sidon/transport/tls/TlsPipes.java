package dev.sidon.transport.tls;

import dev.sidon.transport.Pipe;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;

/** Puts TLS on pipes, in either role. The pipes of one instance share a few buffers. Thread-safe. */
public final class TlsPipes {
    /** Judges the peer once the handshake is done, before any plaintext passes either way. */
    @FunctionalInterface
    public interface PeerCheck {
        void check(SSLSession session) throws SSLException;
    }

    private final Buffers buffers = new Buffers();
    private final Executor executor;

    /** The executor reports an end of input that arrived during a pause, which {@code resume} itself may not. */
    public TlsPipes(Executor executor) {
        this.executor = executor;
    }

    public Pipe secure(Pipe raw, SSLEngine engine) {
        return secure(raw, engine, session -> {});
    }

    /**
     * The handshake begins when the new pipe is started. Writes wait for it, and if it fails the pipe closes with an
     * {@link SSLException}.
     *
     * @param raw a pipe that is not started yet, or paused; in that case, resume the new pipe after starting it
     * @param engine set up for its role
     */
    public Pipe secure(Pipe raw, SSLEngine engine, PeerCheck check) {
        return new TlsPipe(raw, engine, check, buffers, executor);
    }
}
