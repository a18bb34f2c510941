package dev.sidon.transport;

import java.net.InetSocketAddress;

/** An address at which a transport accepts connections. */
public interface Listener extends AutoCloseable {
    /** The bound address, with the port that was chosen if 0 was asked for. */
    InetSocketAddress address();

    /** Frees the address before it returns. Accepted pipes stay open. */
    @Override
    void close();
}
