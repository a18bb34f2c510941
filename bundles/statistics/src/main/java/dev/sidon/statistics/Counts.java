package dev.sidon.statistics;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Events by a key that peers may choose, so the keys are limited. Thread-safe. */
public final class Counts {
    private static final int MAX_KEYS = 64;
    private static final String OTHER = "other";

    private final Map<String, Long> byKey = new TreeMap<>();
    private volatile Consumer<String> onNewKey = key -> {};

    public synchronized Map<String, Long> all() {
        return new TreeMap<>(byKey);
    }

    public synchronized long of(String key) {
        return byKey.getOrDefault(key, 0L);
    }

    public void onNewKey(Consumer<String> listener) {
        onNewKey = listener;
    }

    /** An essential key has its own count even when the keys are used up. */
    void add(String key, boolean essential) {
        String counted;
        long count;
        synchronized (this) {
            counted = essential || byKey.size() < MAX_KEYS || byKey.containsKey(key) ? key : OTHER;
            count = byKey.merge(counted, 1L, Long::sum);
        }
        if (count == 1) {
            onNewKey.accept(counted);
        }
    }
}
