package dev.sidon.server;

import jakarta.websocket.server.HandshakeRequest;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;

/** A handshake request that someone else has parsed. Its URI is complete, with scheme and host. */
public interface UpgradeRequest extends HandshakeRequest {
    String method();

    boolean isSecure();

    /** The peer's address. Guards and configurators get the client's, if one of the {@code trusted.proxies} named it. */
    InetSocketAddress remoteAddress();

    /** The chain that the client presented and TLS verified, its own certificate first; else empty. */
    default List<X509Certificate> peerCertificates() {
        return List.of();
    }

    /** The path to route on, percent-encoded, with the root path. */
    default String path() {
        return getRequestURI().getRawPath();
    }
}
