package dev.sidon.endpoint.model;

import dev.sidon.endpoint.InstanceSource.Instance;
import dev.sidon.endpoint.coding.Coders;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DecodeException;
import jakarta.websocket.EncodeException;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import jakarta.websocket.SessionException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint instance at work for one session. Every call into users' code goes through here, runs with their context
 * class loader, and has its failure passed to their error method.
 */
public final class Binding {
    /** Hears what comes of the endpoint's calls. */
    public interface Outcomes {
        /** Takes a {@link String} or a {@link ByteBuffer}, and is done with it on return. */
        void reply(Object message) throws IOException;

        void onFailure(Throwable failure);
    }

    private static final System.Logger LOG = System.getLogger(Binding.class.getName());

    private final EndpointModel model;
    private final Object endpoint;
    private final Runnable release;
    private final Session session;
    private final Outcomes outcomes;
    private volatile Coders coders = Coders.NONE;
    private volatile Handlers handlers;

    public Binding(EndpointModel model, Instance instance, Session session, Outcomes outcomes) {
        this.outcomes = outcomes;
        this.model = model;
        this.endpoint = instance.endpoint();
        this.release = instance.release();
        this.session = session;
        this.handlers = model.handlers;
    }

    public Handlers handlers() {
        return handlers;
    }

    @SuppressWarnings("unchecked") // messages are converted to the type before the call
    public synchronized void add(Class<?> type, MessageHandler handler, boolean inParts) {
        Handler.Target target = (ignored, sameSession, message, last) -> {
            if (inParts) {
                ((MessageHandler.Partial<@Nullable Object>) handler).onMessage(message, last);
            } else {
                ((MessageHandler.Whole<@Nullable Object>) handler).onMessage(message);
            }
            return null;
        };
        try {
            handlers = handlers.with(Handler.of(type, inParts, -1, target, handler, model.coders));
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    public synchronized void remove(MessageHandler handler) {
        handlers = handlers.without(each -> handler.equals(viewOf(each)));
    }

    /** The user's own object, or a stand-in for an annotated method. */
    public MessageHandler viewOf(Handler handler) {
        MessageHandler added = handler.added();
        return added != null ? added : new MethodView(this, handler);
    }

    /** Returns false if the endpoint failed to open. */
    public boolean open(EndpointConfig config) {
        return attempt(() -> {
            coders = Coders.open(model.coders, config);
            call(model.onOpen, config);
        });
    }

    /** Takes text as a {@link String} and binary as a {@code byte[]}, unless the handler streams. */
    public void deliver(Handler handler, Object message, boolean last) {
        ClassLoader outer = model.enterContext();
        try {
            Object reply = handler.target().call(endpoint, session, convert(handler, message), last);
            if (reply != null) {
                outcomes.reply(coders.encodeReply(reply));
            }
        } catch (Throwable failure) {
            report(failure);
        } finally {
            EndpointModel.leaveContext(outer);
        }
    }

    /** Returns a {@link String} or a {@link ByteBuffer}. */
    public Object encode(Object value) throws EncodeException, IOException {
        return coders.encode(value);
    }

    public void run(Runnable task) {
        attempt(task::run);
    }

    /** Tells the endpoint, and lets go of it. */
    public void close(CloseReason reason) {
        attempt(() -> call(model.onClose, reason));
        attempt(() -> coders.destroy(this::report));
        attempt(release::run);
    }

    public void report(Throwable failure) {
        outcomes.onFailure(failure);
        if (model.onError == null) {
            // Peers vanish all day; that is no news for a log.
            boolean routine =
                    failure instanceof SessionException || (failure instanceof IOException && !session.isOpen());
            log(routine ? Level.DEBUG : Level.WARNING, "A callback", failure);
            return;
        }
        ClassLoader outer = model.enterContext();
        try {
            call(model.onError, failure);
        } catch (Throwable second) {
            log(Level.WARNING, "The error method", second);
        } finally {
            EndpointModel.leaveContext(outer);
        }
    }

    private @Nullable Object convert(Handler handler, Object message) throws DecodeException, IOException {
        if (handler.plain()) {
            return handler.type() == ByteBuffer.class ? ByteBuffer.wrap((byte[]) message) : message;
        }
        if (message instanceof String text) {
            return coders.decode(text, handler.type());
        }
        return message instanceof byte[] bytes ? coders.decode(bytes, handler.type()) : message;
    }

    private void call(Handler.@Nullable Target target, Object subject) throws Throwable {
        if (target != null) {
            target.call(endpoint, session, subject, true);
        }
    }

    private boolean attempt(Step step) {
        ClassLoader outer = model.enterContext();
        try {
            step.run();
            return true;
        } catch (Throwable failure) {
            report(failure);
            return false;
        } finally {
            EndpointModel.leaveContext(outer);
        }
    }

    private void log(Level level, String what, Throwable failure) {
        LOG.log(level, () -> what + " of " + model.type.getName() + " failed in session " + session.getId(), failure);
    }

    @FunctionalInterface
    private interface Step {
        void run() throws Throwable;
    }

    private record MethodView(Binding binding, Handler handler) implements MessageHandler.Whole<Object> {
        @Override
        public void onMessage(Object message) {
            binding.attempt(() -> binding.call(handler.target(), message));
        }
    }
}
