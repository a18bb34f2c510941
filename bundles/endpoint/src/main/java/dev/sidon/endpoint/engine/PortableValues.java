package dev.sidon.endpoint.engine;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the values that can outlive their endpoint's class loader: those of JDK types, all the way down. */
final class PortableValues {
    private static final int MAX_DEPTH = 64;

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    private PortableValues() {}

    static boolean includes(@Nullable Object value) {
        try {
            return new PortableValues().check(value, 0);
        } catch (RuntimeException changedMeanwhile) {
            return false;
        }
    }

    private boolean check(@Nullable Object value, int depth) {
        if (value == null || !seen.add(value)) {
            return true;
        }
        return depth < MAX_DEPTH
                && isJdkType(value instanceof Class<?> type ? type : value.getClass())
                && !(value instanceof ClassLoader || value instanceof Thread)
                && contentsOf(value).allMatch(each -> check(each, depth + 1));
    }

    private static boolean isJdkType(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    private static Stream<?> contentsOf(Object value) {
        if (value instanceof Collection<?> collection) {
            Object order = collection instanceof SortedSet<?> sorted ? sorted.comparator() : null;
            return Stream.concat(collection.stream(), Stream.ofNullable(order));
        }
        if (value instanceof Map<?, ?> map) {
            Object order = map instanceof SortedMap<?, ?> sorted ? sorted.comparator() : null;
            return Stream.concat(map.entrySet().stream(), Stream.ofNullable(order))
                    .flatMap(each -> each instanceof Map.Entry<?, ?> ? contentsOf(each) : Stream.of(each));
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return Stream.of(entry.getKey(), entry.getValue());
        }
        if (value instanceof Object[] array) {
            return Arrays.stream(array);
        }
        if (value instanceof Optional<?> optional) {
            return optional.stream();
        }
        return value instanceof AtomicReference<?> reference ? Stream.ofNullable(reference.get()) : Stream.empty();
    }
}
