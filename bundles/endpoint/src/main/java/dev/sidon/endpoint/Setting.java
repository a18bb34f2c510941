package dev.sidon.endpoint;

import java.util.List;
import java.util.function.Function;

/** The one declaration of a setting, from which builders, Config Admin, the launcher and the manual all work. */
public final class Setting<T> {
    private final String key;
    private final String defaultText;
    private final String meaning;
    private final Function<String, T> parser;
    private final List<String> aliases;
    private final boolean secret;

    /** The parser throws {@link IllegalArgumentException} with a message that says what it takes. */
    public Setting(String key, String defaultText, String meaning, Function<String, T> parser) {
        this(key, defaultText, meaning, parser, List.of(), false);
    }

    private Setting(
            String key,
            String defaultText,
            String meaning,
            Function<String, T> parser,
            List<String> aliases,
            boolean secret) {
        this.key = key;
        this.defaultText = defaultText;
        this.meaning = meaning;
        this.parser = parser;
        this.aliases = aliases;
        this.secret = secret;
    }

    /** A copy that also answers to other keys. */
    public Setting<T> alias(String... otherKeys) {
        return new Setting<>(key, defaultText, meaning, parser, List.of(otherKeys), secret);
    }

    /** A copy whose value no listing or error shows. */
    public Setting<T> secret() {
        return new Setting<>(key, defaultText, meaning, parser, aliases, true);
    }

    public String key() {
        return key;
    }

    public boolean answersTo(String name) {
        return name.equals(key) || aliases.contains(name);
    }

    public String defaultText() {
        return defaultText;
    }

    public String meaning() {
        return meaning;
    }

    @Override
    public String toString() {
        return key;
    }

    T parse(String text) {
        return parser.apply(text);
    }

    String shown(String text) {
        return secret && !text.isEmpty() ? "(hidden)" : text;
    }
}
