package dev.sidon.server;

import dev.sidon.endpoint.SessionObserver;
import dev.sidon.endpoint.SidonSession;

/**
 * Sees what servers do. One that is added to a running server is told of its endpoints and open sessions first. Calls
 * must be quick, and may come on several threads at once. What they throw is logged.
 */
public interface ServerObserver {
    default void onStarted(SidonServer server) {}

    /** The server has closed, or this observer was removed from it. */
    default void onStopped(SidonServer server) {}

    default void onDeployed(SidonServer server, Deployment endpoint) {}

    /** The endpoint's sessions close after this. */
    default void onWithdrawn(SidonServer server, Deployment endpoint) {}

    /** Called before the open method. The endpoint of {@code upgradeHttpToWebSocket} is never announced as deployed. */
    default SessionObserver onOpened(SidonServer server, Deployment endpoint, SidonSession session) {
        return SessionObserver.NONE;
    }

    /** A handshake was refused with this HTTP status, or, at a session limit, with the close code 1013. */
    default void onRefused(SidonServer server, int code) {}
}
