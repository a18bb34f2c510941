package dev.sidon.itests.osgi;

import dev.sidon.whiteboard.runtime.FailureReason;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.osgi.dto.DTO;

/** Copies a DTO from the whiteboard's class loader to that of the tests. */
final class Copies {
    private Copies() {}

    static <T> T of(Object foreign, Class<T> type) throws ReflectiveOperationException {
        return type.cast(copy(foreign, type));
    }

    private static Object copy(Object foreign, Type type) throws ReflectiveOperationException {
        if (foreign instanceof List<?> elements) {
            List<Object> copies = new ArrayList<>();
            for (Object element : elements) {
                copies.add(copy(element, ((ParameterizedType) type).getActualTypeArguments()[0]));
            }
            return copies;
        }
        if (foreign instanceof Enum<?> reason) {
            return FailureReason.valueOf(reason.name());
        }
        if (!(foreign instanceof DTO)) {
            return foreign;
        }
        Object copy = ((Class<?>) type).getConstructor().newInstance();
        for (Field field : copy.getClass().getFields()) {
            field.set(copy, copy(foreign.getClass().getField(field.getName()).get(foreign), field.getGenericType()));
        }
        return copy;
    }
}
