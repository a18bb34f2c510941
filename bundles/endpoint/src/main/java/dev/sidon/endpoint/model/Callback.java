package dev.sidon.endpoint.model;

import jakarta.websocket.DecodeException;
import jakarta.websocket.Session;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An annotated method, and where each of its arguments comes from. */
final class Callback implements Handler.Target {
    /** The subject is what the call is about: a message, a config, a close reason or an error. */
    @FunctionalInterface
    interface Argument {
        @Nullable
        Object from(Session session, @Nullable Object subject, boolean last) throws DecodeException;
    }

    static final Argument SESSION = (session, subject, last) -> session;
    static final Argument SUBJECT = (session, subject, last) -> subject;
    static final Argument LAST = (session, subject, last) -> last;

    private final Method method;
    private final Argument[] arguments;

    Callback(Method method, List<Argument> arguments) {
        this.method = method;
        this.arguments = arguments.toArray(Argument[]::new);
    }

    @Override
    public @Nullable Object call(Object endpoint, Session session, @Nullable Object subject, boolean last)
            throws Throwable {
        @Nullable Object[] values = new Object[arguments.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments[i].from(session, subject, last);
        }
        try {
            return method.invoke(endpoint, values);
        } catch (InvocationTargetException e) {
            throw e.getCause() == null ? e : e.getCause();
        }
    }
}
