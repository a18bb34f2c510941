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
    /** How the keys begin that Config Admin, SCR, File Install, Karaf and the Configurator add. */
    private static final List<String> OSGI_PREFIXES =
            List.of("service.", "component.", "osgi.", "felix.", "org.apache.", ".", ":", "_");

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

    /** Applies what Config Admin holds, passing over the keys that OSGi's own services add. Throws as {@link #with} does. */
    public Settings withConfiguration(Map<String, ?> properties) {
        Settings settings = this;
        for (Map.Entry<String, ?> property : properties.entrySet()) {
            if (OSGI_PREFIXES.stream().noneMatch(property.getKey()::startsWith)) {
                settings = settings.with(property.getKey(), String.valueOf(property.getValue()));
            }
        }
        return settings;
    }

    @SuppressWarnings("unchecked") // the setting's own parser made the value
    public <T> T get(Setting<T> setting) {
        return (T) valueOf(setting).parsed();
    }

    /** The value as it was written, for showing: that of a secret is hidden. */
    public String text(Setting<?> setting) {
        return setting.shown(valueOf(setting).text());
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
            throw new IllegalArgumentException(
                    setting + " cannot be " + Syntax.shown(setting.shown(text)) + ": " + e.getMessage(), e);
        }
    }

    private Setting<?> find(String key) {
        return known.stream().filter(each -> each.answersTo(key)).findFirst().orElseThrow(() -> unknown(key));
    }

    private IllegalArgumentException unknown(String key) {
        String lowerCase = key.toLowerCase(Locale.ROOT);
        Setting<?> nearest = known.stream()
                .min(Comparator.comparingInt(each -> editDistance(each.key(), lowerCase)))
                .orElseThrow();
        return new IllegalArgumentException(
                "there is no setting " + Syntax.shown(key) + "; the nearest is '" + nearest + "'");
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
