package dev.sidon.framing.http;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** HTTP fields, by names of any case. None can hold a line break. Not thread-safe. */
public final class Headers {
    private final Map<String, List<String>> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Copies a map; throws as {@link #add} does. */
    public static Headers of(Map<String, List<String>> fields) {
        Headers headers = new Headers();
        fields.forEach((name, values) -> values.forEach(value -> headers.add(name, value)));
        return headers;
    }

    /** Parses the lines that follow a start line. */
    static Headers parse(List<String> lines) throws BadHandshake {
        Headers headers = new Headers();
        for (int i = 0; i < lines.size(); i++) {
            StringBuilder field = new StringBuilder(lines.get(i));
            while (i + 1 < lines.size() && isFolded(lines.get(i + 1))) {
                field.append(' ').append(lines.get(++i).trim());
            }
            int colon = field.indexOf(":");
            if (colon < 0) {
                throw new BadHandshake("a header line must be 'Name: value'");
            }
            try {
                headers.add(field.substring(0, colon), field.substring(colon + 1));
            } catch (IllegalArgumentException e) {
                throw new BadHandshake(String.valueOf(e.getMessage()));
            }
        }
        return headers;
    }

    /** Throws {@link IllegalArgumentException} for a name or value that HTTP cannot carry. */
    public Headers add(String name, String value) {
        if (!Syntax.isToken(name)) {
            throw new IllegalArgumentException(Syntax.shown(name) + " is not a header name");
        }
        if (!Syntax.isFieldValue(value)) {
            throw new IllegalArgumentException("the value of the header " + Syntax.shown(name)
                    + " has a line break, a control character or one beyond ISO-8859-1; encode it");
        }
        fields.computeIfAbsent(name, key -> new ArrayList<>(1)).add(value.trim());
        return this;
    }

    public Headers set(String name, String value) {
        return remove(name).add(name, value);
    }

    public Headers remove(String name) {
        fields.remove(name);
        return this;
    }

    /** One value for each line that has the name. */
    public List<String> all(String name) {
        return Collections.unmodifiableList(fields.getOrDefault(name, List.of()));
    }

    public @Nullable String first(String name) {
        List<String> values = fields.get(name);
        return values == null ? null : values.get(0);
    }

    /** The elements of a comma-separated field, over all its lines. */
    public List<String> list(String name) {
        List<String> elements = new ArrayList<>();
        all(name).forEach(line -> elements.addAll(Syntax.split(line, ',')));
        return elements;
    }

    public boolean lists(String name, String token) {
        return list(name).stream().anyMatch(token::equalsIgnoreCase);
    }

    /** A copy that may be changed, with names of any case. */
    public Map<String, List<String>> toMap() {
        Map<String, List<String>> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        fields.forEach((name, values) -> copy.put(name, new ArrayList<>(values)));
        return copy;
    }

    /** The fields and the blank line that ends a head. */
    String format() {
        StringBuilder text = new StringBuilder();
        fields.forEach((name, values) -> values.forEach(
                value -> text.append(name).append(": ").append(value).append("\r\n")));
        return text.append("\r\n").toString();
    }

    private static boolean isFolded(String line) {
        return line.startsWith(" ") || line.startsWith("\t");
    }
}
