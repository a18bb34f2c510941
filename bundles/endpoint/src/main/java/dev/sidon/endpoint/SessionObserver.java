package dev.sidon.endpoint;

import jakarta.websocket.CloseReason;

/**
 * Follows one session at one endpoint. Calls come on the message path, so they must be quick, and must not call the
 * session. Sizes are those of whole messages, uncompressed. What a method throws is logged.
 */
public interface SessionObserver {
    SessionObserver NONE = new SessionObserver() {};

    /** Calls never overlap each other. */
    default void onReceived(MessageKind kind, long size) {}

    /** The message was accepted for sending. Calls never overlap each other. */
    default void onSent(MessageKind kind, long size) {}

    /** What the endpoint's error method gets, or would get. */
    default void onError(Throwable failure) {}

    /** The session has closed, or has left this endpoint in a handover. Called once. */
    default void onClosed(CloseReason reason) {}
}
