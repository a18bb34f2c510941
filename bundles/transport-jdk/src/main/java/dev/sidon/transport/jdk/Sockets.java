package dev.sidon.transport.jdk;

import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;

/** Closing, where a failure changes nothing. */
final class Sockets {
    private static final System.Logger LOG = System.getLogger(Sockets.class.getName());

    private Sockets() {}

    static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(Level.DEBUG, "Closing a socket failed", e);
        }
    }
}
