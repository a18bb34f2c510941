package dev.sidon.endpoint.coding;

import jakarta.websocket.DecodeException;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.function.Function;

/** Primitives and their boxes as text. */
public final class Primitives {
    private static final Map<Class<?>, Function<String, Object>> PARSERS = Map.of(
            Boolean.class, Boolean::valueOf,
            Byte.class, Byte::valueOf,
            Short.class, Short::valueOf,
            Integer.class, Integer::valueOf,
            Long.class, Long::valueOf,
            Float.class, Float::valueOf,
            Double.class, Double::valueOf,
            Character.class, text -> text.charAt(0));

    private Primitives() {}

    public static Class<?> boxed(Class<?> type) {
        return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
    }

    public static boolean includes(Class<?> type) {
        return PARSERS.containsKey(boxed(type));
    }

    /** Any other type gets the text itself. */
    public static Object parse(Class<?> type, String text) throws DecodeException {
        try {
            return PARSERS.getOrDefault(boxed(type), same -> same).apply(text);
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new DecodeException(text, "the text is not a valid " + type.getSimpleName(), e);
        }
    }
}
