package dev.sidon.endpoint;

import dev.sidon.framing.http.Syntax;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Checked values for a fixed list of settings. Immutable. */
public final class Settings {
    private record Value(String text, Object parsed) {}

    private final List<Setting<?>> known;
    private final Map<Setting<?>, Value> values;

    private Settings(List<Setting<?>> known, Map<Setting<?>, Value> values) {
        this.known = known;
        this.values = values;
    }

    /** Each setting at its default. */
    public static Settings of(List<Setting<?>> known) {
        Map<Setting<?>, Value> defaults = new HashMap<>();
        known.forEach(each -> defaults.put(each, parse(each, each.defaultText())));
        return new Settings(List.copyOf(known), defaults);
    }

    /** Throws {@link IllegalArgumentException} for an unknown key, with the nearest one, or for a bad value. */
    public Settings with(String key, String text) {
        Setting<?> setting = find(key.strip());
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.put(setting, parse(setting, text.strip()));
        return new Settings(known, changed);
    }

    @SuppressWarnings("unchecked") // the setting's own parser made the value
    public <T> T get(Setting<T> setting) {
        return (T) valueOf(setting).parsed();
    }

    /** The value as it was written. */
    public String text(Setting<?> setting) {
        return valueOf(setting).text();
    }

    public List<Setting<?>> known() {
        return known;
    }

    private Value valueOf(Setting<?> setting) {
        Value value = values.get(setting);
        if (value == null) {
            throw new IllegalArgumentException(setting + " is not one of " + known);
        }
        return value;
    }

    private static Value parse(Setting<?> setting, String text) {
        try {
            return new Value(text, setting.parse(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(setting + " cannot be " + Syntax.shown(text) + ": " + e.getMessage(), e);
        }
    }

    private Setting<?> find(String key) {
        String lowerCase = key.toLowerCase(Locale.ROOT);
        Setting<?> nearest = known.stream()
                .min(Comparator.comparingInt(each -> editDistance(each.key(), lowerCase)))
                .orElseThrow();
        if (!nearest.key().equals(key)) {
            throw new IllegalArgumentException(
                    "there is no setting " + Syntax.shown(key) + "; the nearest is '" + nearest + "'");
        }
        return nearest;
    }

    private static int editDistance(String from, String to) {
        int[] row = new int[to.length() + 1];
        Arrays.setAll(row, column -> column);
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
