package dev.sidon.server;

/**
 * Decides who may connect, before the endpoint's configurator runs. Called by many threads at once. It may block; if it
 * throws, the peer gets 500.
 */
@FunctionalInterface
public interface HandshakeGuard {
    Verdict check(UpgradeRequest request) throws Exception;

    /**
     * A guard with no name sees every handshake. One with a name sees those of the endpoints that require it, through
     * {@link Guarded} or the setting {@code guards}; while it is absent, they refuse everyone with 503.
     */
    default String name() {
        return "";
    }

    static HandshakeGuard named(String name, HandshakeGuard guard) {
        return new HandshakeGuard() {
            @Override
            public Verdict check(UpgradeRequest request) throws Exception {
                return guard.check(request);
            }

            @Override
            public String name() {
                return name;
            }
        };
    }
}
