package dev.sidon.server;

import jakarta.websocket.server.HandshakeRequest;
import java.net.InetSocketAddress;

/** A handshake request that someone else has parsed. Its URI is complete, with scheme and host. */
public interface UpgradeRequest extends HandshakeRequest {
    String method();

    boolean isSecure();

    InetSocketAddress remoteAddress();

    /** The path to route on, percent-encoded, with the root path. */
    default String path() {
        return getRequestURI().getRawPath();
    }
}
