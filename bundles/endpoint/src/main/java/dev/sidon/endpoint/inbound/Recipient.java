package dev.sidon.endpoint.inbound;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.model.Handler;
import dev.sidon.endpoint.model.Handlers;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.extension.ProtocolViolation;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The session, as its incoming side sees it. Called on the session's strand, unless a method says otherwise. */
public interface Recipient {
    Handlers handlers();

    /** Sets the thread's context class loader to the endpoint's, and returns the one before. */
    @Nullable
    ClassLoader enterContext();

    int messageLimit(boolean text);

    void deliver(Handler handler, Object message, boolean last);

    /** Whether messages are still wanted. Once not, input is read only to find the peer's close frame. Any thread. */
    boolean isOpen();

    /** The peer sent something other than a keepalive. */
    void onActivity();

    /** A whole message or a control frame has come, and is about to be handled. */
    void onReceived(MessageKind kind, long size);

    /** This many more bytes are being held. Any thread. */
    void onBuffered(long bytes);

    /** Whether the endpoint has promised that. Any thread. */
    boolean neverBlocks();

    void onPing(ByteBuffer payload);

    void onPeerClose(CloseStatus status);

    void onViolation(ProtocolViolation violation);

    /** No more input will come, and all that came was handled. */
    void onInputEnded();

    /** Any thread. */
    void onPipeClosed(@Nullable IOException failure);

    /** How fast the endpoint has been lately. Any thread. */
    Pace pace();
}
