package dev.sidon.server;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.transport.Pipe;
import java.util.List;
import java.util.Map;

/** A server's answer to a handshake request. */
public sealed interface Upgrade {
    /** The fields to send. */
    Map<String, List<String>> headers();

    /** Send 101, then call {@link #open}; or, if the connection is lost first, {@link #abandon}. */
    non-sealed interface Accepted extends Upgrade {
        /** Takes a pipe that is not started yet, and runs the endpoint's open method on the calling thread. */
        SidonSession open(Pipe pipe);

        /** Releases the endpoint instance. It does nothing after {@link #open}. */
        void abandon();
    }

    /** The reason is one line of plain text. */
    record Refused(int status, Map<String, List<String>> headers, String reason) implements Upgrade {}
}
