package dev.sidon.transport;

import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * What a port needs to speak TLS.
 *
 * @param clients decides which client certificates count; null asks for none
 * @param clientRequired whether a client with no certificate is refused
 */
public record ServerSecurity(KeyManager identity, @Nullable TrustManager clients, boolean clientRequired) {}
