package dev.sidon.endpoint.engine;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** A concurrent map in which putting null removes: programs written for Tyrus or Jetty put nulls. */
@SuppressWarnings("NullAway") // Map's own signatures leave nullness open
final class UserProperties extends AbstractMap<String, Object> implements ConcurrentMap<String, Object> {
    private final ConcurrentMap<String, Object> entries = new ConcurrentHashMap<>(4);

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return entries.entrySet();
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        return key == null ? null : entries.get(key);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return get(key) != null;
    }

    @Override
    public @Nullable Object put(String key, @Nullable Object value) {
        return value == null ? entries.remove(key) : entries.put(key, value);
    }

    @Override
    public @Nullable Object putIfAbsent(String key, @Nullable Object value) {
        return value == null ? entries.get(key) : entries.putIfAbsent(key, value);
    }

    @Override
    public @Nullable Object remove(@Nullable Object key) {
        return key == null ? null : entries.remove(key);
    }

    @Override
    public boolean remove(Object key, Object value) {
        return entries.remove(key, value);
    }

    @Override
    public boolean replace(String key, Object oldValue, Object newValue) {
        return entries.replace(key, oldValue, newValue);
    }

    @Override
    public @Nullable Object replace(String key, Object value) {
        return entries.replace(key, value);
    }
}
