package dev.sidon.client;

import dev.sidon.endpoint.engine.EngineThreads;
import dev.sidon.extensions.PerMessageDeflate;
import dev.sidon.transport.Transport;
import dev.sidon.transport.jdk.JdkTransport;
import dev.sidon.transport.tls.TlsPipes;
import java.time.Duration;

/** The threads and pools that connections share. Nothing in it runs or holds memory until it is used. */
final class Machinery {
    static final Duration DEFAULT_IDLE_TIME = Duration.ofSeconds(5);

    final Transport transport;
    final EngineThreads threads;
    final TlsPipes tls;
    final PerMessageDeflate deflate = PerMessageDeflate.dedicated();
    final MaskingKeys maskingKeys = new MaskingKeys();
    private final boolean ownsTransport;
    private final boolean shared;

    private Machinery(Transport transport, boolean ownsTransport, Duration idleTime, boolean shared) {
        this.transport = transport;
        this.ownsTransport = ownsTransport;
        this.threads = new EngineThreads(idleTime);
        this.tls = new TlsPipes(threads.workers());
        this.shared = shared;
    }

    static Machinery forOneClient(Transport transport, boolean ownsTransport, Duration idleTime) {
        return new Machinery(transport, ownsTransport, idleTime, false);
    }

    static Machinery shared() {
        Transport transport = new JdkTransport(Runtime.getRuntime().availableProcessors(), DEFAULT_IDLE_TIME);
        return new Machinery(transport, true, DEFAULT_IDLE_TIME, true);
    }

    /** A client has closed, and needs it no longer. */
    void release() {
        if (shared) {
            return;
        }
        if (ownsTransport) {
            transport.close();
        }
        threads.close();
        deflate.close();
    }
}
