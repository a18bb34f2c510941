package dev.sidon.transport.servlet;

import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Session;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Closes authenticated sessions when their HTTP session ends (section 7.2 of the specification). Thread-safe. */
final class Logins implements HttpSessionListener, HttpSessionIdListener {
    private static final System.Logger LOG = System.getLogger(Logins.class.getName());
    private static final CloseReason ENDED =
            new CloseReason(CloseReason.CloseCodes.VIOLATED_POLICY, "The HTTP session has ended");

    /** Kept here by id, not in the HTTP session, whose attributes may have to be serializable. */
    private final Map<String, Set<CompletableFuture<Session>>> sessions = new HashMap<>();

    /**
     * Ties a session to an HTTP session before it opens, so that no logout falls in between.
     *
     * @return unties it again
     */
    @SuppressWarnings("CollectionUndefinedEquality") // identity is what is meant
    Runnable tie(HttpSession login, CompletableFuture<Session> session) {
        String id = login.getId();
        Set<CompletableFuture<Session>> tied;
        synchronized (this) {
            tied = sessions.computeIfAbsent(id, unused -> new HashSet<>());
            tied.add(session);
        }
        try {
            login.getCreationTime();
        } catch (IllegalStateException endedDuringTheHandshake) {
            end(id);
        }
        return () -> {
            synchronized (this) {
                tied.remove(session);
            }
        };
    }

    @Override
    public synchronized void sessionIdChanged(HttpSessionEvent event, String oldId) {
        Set<CompletableFuture<Session>> tied = sessions.remove(oldId);
        if (tied != null) {
            sessions.put(event.getSession().getId(), tied);
        }
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        end(event.getSession().getId());
    }

    private void end(String id) {
        Set<CompletableFuture<Session>> ending;
        synchronized (this) {
            Set<CompletableFuture<Session>> tied = sessions.remove(id);
            ending = tied == null ? Set.of() : Set.copyOf(tied);
        }
        for (CompletableFuture<Session> session : ending) {
            var unused = session.thenAccept(Logins::close);
        }
    }

    private static void close(Session session) {
        try {
            session.close(ENDED);
        } catch (IOException e) {
            LOG.log(Level.DEBUG, "A session failed while its HTTP session ended", e);
        }
    }
}
