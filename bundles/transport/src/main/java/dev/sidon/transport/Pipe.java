package dev.sidon.transport;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * One connection, as bytes in both directions. Any thread may call any method, and none blocks. Writes keep their
 * order; writes to a pipe that is finished or closed are dropped.
 */
public interface Pipe {
    /**
     * Starts reading. A later call replaces the receiver, from the next event on; it is made from within
     * {@link Receiver#onBytes} or while paused, and does not resume. If the pipe is closed already, the receiver is
     * told so.
     */
    void start(Receiver receiver);

    /**
     * Stops reading, so that the peer is slowed. Called from within {@link Receiver#onBytes} it holds at once; called
     * from elsewhere, one more delivery may be under way. Pauses do not nest.
     */
    void pause();

    /** Reads again. It never calls the receiver on the caller's stack. */
    void resume();

    /** Copies the bytes before it returns, and sends them soon, gathered with other writes. */
    void write(Outgoing bytes);

    /** Like {@link #write}, for a caller who will {@link #flush} next, so that nobody else need be woken to send. */
    default void writeBeforeFlush(Outgoing bytes) {
        write(bytes);
    }

    /** Like {@link #write}, but may keep the array, which nobody changes afterwards. Many pipes can share one. */
    void share(byte[] bytes);

    /** Sends now what the connection takes; returns true if that was everything, false if not or if it is closed. */
    boolean flush();

    /** Calls back once the connection has taken everything written so far, or has closed before that. */
    void whenSent(Completion completion);

    /** Bytes written that the connection has not taken yet. */
    long backlog();

    /** A count that grows whenever the connection takes bytes. */
    long sent();

    /** Ends the output after the backlog. The pipe closes by itself once both directions have ended. */
    void finish();

    /** Closes at once and drops the backlog. */
    void close();

    /** Whether other pipes carry on while this one's {@link Receiver#onBytes} blocks. */
    boolean toleratesBlocking();

    /** Whether the calling thread is one that the transport needs for sending, and so must not wait for a send. */
    default boolean isLoopThread() {
        return false;
    }

    boolean isSecure();

    /** The chain that the peer presented and TLS verified, its own certificate first; else empty. */
    default List<X509Certificate> peerCertificates() {
        return List.of();
    }

    /** {@code HTTP/2} for a stream that is presented as if it were an HTTP/1.1 connection. */
    default String httpVersion() {
        return "HTTP/1.1";
    }

    InetSocketAddress localAddress();

    InetSocketAddress remoteAddress();
}
