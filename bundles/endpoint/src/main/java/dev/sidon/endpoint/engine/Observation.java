package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.SessionObserver;
import dev.sidon.endpoint.SidonSession;
import jakarta.websocket.CloseReason;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The observers of one session, as one. None of their failures reaches the session. Immutable. */
final class Observation implements SessionObserver {
    private static final System.Logger LOG = System.getLogger(Observation.class.getName());

    private final List<SessionGroup.Watcher> watchers;
    private final SessionObserver[] observers;

    private Observation(List<SessionGroup.Watcher> watchers, SessionObserver[] observers) {
        this.watchers = watchers;
        this.observers = observers;
    }

    /** Keeps the observers whose watchers stay, and asks the new watchers for theirs. Null if there are none. */
    static @Nullable Observation update(
            @Nullable Observation before, List<SessionGroup.Watcher> watchers, SidonSession session) {
        if (watchers.isEmpty()) {
            return null;
        }
        SessionObserver[] observers = new SessionObserver[watchers.size()];
        Arrays.setAll(
                observers,
                i -> before != null && before.watchers.contains(watchers.get(i))
                        ? before.observers[before.watchers.indexOf(watchers.get(i))]
                        : open(watchers.get(i), session));
        return new Observation(watchers, observers);
    }

    @Override
    public void onReceived(MessageKind kind, long size) {
        for (SessionObserver each : observers) {
            try {
                each.onReceived(kind, size);
            } catch (RuntimeException | LinkageError e) {
                failed(e);
            }
        }
    }

    @Override
    public void onSent(MessageKind kind, long size) {
        for (SessionObserver each : observers) {
            try {
                each.onSent(kind, size);
            } catch (RuntimeException | LinkageError e) {
                failed(e);
            }
        }
    }

    @Override
    public void onError(Throwable failure) {
        tellAll(each -> each.onError(failure));
    }

    @Override
    public void onClosed(CloseReason reason) {
        tellAll(each -> each.onClosed(reason));
    }

    /** For rare events; the frequent ones spare the lambda. */
    private void tellAll(Consumer<SessionObserver> event) {
        for (SessionObserver each : observers) {
            try {
                event.accept(each);
            } catch (RuntimeException | LinkageError e) {
                failed(e);
            }
        }
    }

    private static SessionObserver open(SessionGroup.Watcher watcher, SidonSession session) {
        try {
            return Objects.requireNonNullElse(watcher.onOpened(session), SessionObserver.NONE);
        } catch (RuntimeException | LinkageError e) {
            failed(e);
            return SessionObserver.NONE;
        }
    }

    private static void failed(Throwable failure) {
        LOG.log(Level.WARNING, "An observer failed", failure);
    }
}
