package dev.sidon.endpoint;

import java.util.function.Function;

/** The one declaration of a setting, from which builders, Config Admin, the launcher and the manual all work. */
public final class Setting<T> {
    private final String key;
    private final String defaultText;
    private final String meaning;
    private final Function<String, T> parser;

    /** The parser throws {@link IllegalArgumentException} with a message that says what it takes. */
    public Setting(String key, String defaultText, String meaning, Function<String, T> parser) {
        this.key = key;
        this.defaultText = defaultText;
        this.meaning = meaning;
        this.parser = parser;
    }

    public String key() {
        return key;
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
}
