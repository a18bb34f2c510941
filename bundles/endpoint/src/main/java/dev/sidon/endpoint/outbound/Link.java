package dev.sidon.endpoint.outbound;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.threads.Relay;
import jakarta.websocket.EncodeException;
import jakarta.websocket.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Future;

/** The session, as its outgoing side sees it. Any thread may call; nothing here blocks but {@link #encode}. */
public interface Link {
    Session session();

    long maxBacklog();

    Duration writeTimeout();

    long defaultSendTimeoutMillis();

    /** Returns a {@link String} or a {@link java.nio.ByteBuffer}. */
    Object encode(Object value) throws EncodeException, IOException;

    /** Wraps a user's send handler so that it runs in the endpoint's context and never throws. */
    Runnable guarded(Runnable handler);

    Relay newRelay();

    Future<?> schedule(Duration delay, Runnable task);

    /** The application sent something. */
    void onActivity();

    /** A whole message or a control frame has gone to the pipe. Calls never overlap. */
    void onSent(MessageKind kind, long size);

    /** Up to this many more bytes are being held. */
    void onBuffered(long bytes);

    /** Replies have piled up: reading should wait until they are sent. */
    void onCongested();

    /** Ends the connection with no closing handshake. */
    void drop(String reason);
}
