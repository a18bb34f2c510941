package dev.sidon.endpoint.model;

import dev.sidon.endpoint.coding.CoderTypes;
import dev.sidon.endpoint.coding.Primitives;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.PongMessage;
import jakarta.websocket.Session;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An {@code @OnMessage} method or a {@link MessageHandler}, with what it takes.
 *
 * @param plain whether the type is built in and has no decoder, so that no conversion is needed
 * @param maxSize its own limit for a whole message, or -1
 * @param added the user's object, or null for a method
 */
public record Handler(
        Set<Kind> kinds,
        Form form,
        Class<?> type,
        boolean plain,
        int maxSize,
        Target target,
        @Nullable MessageHandler added) {

    /** The user's code. Returns a reply or null. */
    @FunctionalInterface
    public interface Target {
        @Nullable
        Object call(Object endpoint, Session session, @Nullable Object message, boolean last) throws Throwable;
    }

    /** Throws {@link IllegalArgumentException}, with the rule, if no message can take that type and form. */
    static Handler of(
            Class<?> type,
            boolean inParts,
            int maxSize,
            Target target,
            @Nullable MessageHandler added,
            CoderTypes coders) {
        boolean isNative = type == String.class || type == byte[].class || type == ByteBuffer.class;
        if (inParts && !isNative) {
            throw new IllegalArgumentException(
                    "only String, byte[] and ByteBuffer come in parts, not " + type.getTypeName());
        }
        boolean streams =
                (type == Reader.class || type == InputStream.class) && !coders.decodes(type, type == Reader.class);
        Form form = inParts ? Form.PARTS : streams ? Form.STREAM : Form.WHOLE;
        boolean plain = form != Form.WHOLE || (isNative && !coders.decodes(type, type == String.class));
        return new Handler(kindsOf(type, coders), form, type, plain, form == Form.WHOLE ? maxSize : -1, target, added);
    }

    private static Set<Kind> kindsOf(Class<?> type, CoderTypes coders) {
        if (type == String.class || type == Reader.class) {
            return EnumSet.of(Kind.TEXT);
        }
        if (type == byte[].class || type == ByteBuffer.class || type == InputStream.class) {
            return EnumSet.of(Kind.BINARY);
        }
        if (type == PongMessage.class) {
            return EnumSet.of(Kind.PONG);
        }
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        if (coders.decodes(type, false)) {
            kinds.add(Kind.BINARY);
        }
        if (coders.decodes(type, true) || (kinds.isEmpty() && Primitives.includes(type))) {
            kinds.add(Kind.TEXT);
        }
        if (kinds.isEmpty()) {
            throw new IllegalArgumentException(
                    "no decoder makes " + type.getTypeName() + "; add one to the endpoint's decoders");
        }
        return kinds;
    }
}
