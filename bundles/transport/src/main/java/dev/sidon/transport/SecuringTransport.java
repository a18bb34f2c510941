package dev.sidon.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transport that does a server's TLS itself, as it must to offer HTTP/2. Over any other, Sidon does it. */
public interface SecuringTransport extends Transport {
    /**
     * Like {@link Transport#listen}. A pipe is handed over before its TLS handshake, and carries plaintext.
     *
     * @param security asked for each connection; null means none. It stays the same object until it is renewed.
     */
    Listener listen(InetSocketAddress address, Supplier<@Nullable ServerSecurity> security, Consumer<Pipe> acceptor)
            throws IOException;
}
