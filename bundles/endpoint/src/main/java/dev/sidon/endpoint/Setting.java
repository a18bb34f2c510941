package dev.sidon.endpoint;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The one declaration of a setting, from which builders, Config Admin, the launcher and the manual all work. */
public final class Setting<T> {
    private final String key;
    private final String defaultText;
    private final String meaning;
    private final Function<String, T> parser;
    private final @Nullable String alias;
    private final boolean secret;

    /** The parser throws {@link IllegalArgumentException} with a message that says what it takes. */
    public Setting(String key, String defaultText, String meaning, Function<String, T> parser) {
        this(key, defaultText, meaning, parser, null, false);
    }

    private Setting(
            String key,
            String defaultText,
            String meaning,
            Function<String, T> parser,
            @Nullable String alias,
            boolean secret) {
        this.key = key;
        this.defaultText = defaultText;
        this.meaning = meaning;
        this.parser = parser;
        this.alias = alias;
        this.secret = secret;
    }

    /** A copy that also answers to another key. */
    public Setting<T> alias(String otherKey) {
        return new Setting<>(key, defaultText, meaning, parser, otherKey, secret);
    }

    /** A copy whose value no listing or error shows. */
    public Setting<T> secret() {
        return new Setting<>(key, defaultText, meaning, parser, alias, true);
    }

    public String key() {
        return key;
    }

    public boolean answersTo(String name) {
        return name.equals(key) || name.equals(alias);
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
