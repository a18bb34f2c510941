package dev.sidon.framing.http;

import dev.sidon.framing.extension.ExtensionParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One element of {@code Sec-WebSocket-Extensions} (RFC 6455, section 9.1). */
public record ExtensionHeader(String name, List<ExtensionParameter> parameters) {
    public ExtensionHeader {
        parameters = List.copyOf(parameters);
    }

    public static List<ExtensionHeader> parse(Headers headers) throws BadHandshake {
        List<ExtensionHeader> extensions = new ArrayList<>();
        for (String element : headers.list(OpeningHandshake.EXTENSIONS)) {
            List<String> parts = Syntax.split(element, ';');
            String name = token(parts.isEmpty() ? "" : parts.get(0));
            List<ExtensionParameter> parameters = new ArrayList<>();
            for (String part : parts.subList(1, parts.size())) {
                parameters.add(parameter(part));
            }
            extensions.add(new ExtensionHeader(name, parameters));
        }
        return extensions;
    }

    /** Throws {@link IllegalArgumentException} for a name or value that is not a token. */
    public static String format(List<ExtensionHeader> extensions) {
        return extensions.stream().map(ExtensionHeader::format).collect(Collectors.joining(", "));
    }

    private String format() {
        StringBuilder text = new StringBuilder(writable(name));
        for (ExtensionParameter parameter : parameters) {
            text.append("; ").append(writable(parameter.name()));
            String value = parameter.value();
            if (value != null && !value.isEmpty()) {
                text.append('=').append(writable(value));
            }
        }
        return text.toString();
    }

    private static ExtensionParameter parameter(String text) throws BadHandshake {
        int equals = text.indexOf('=');
        if (equals < 0) {
            return new ExtensionParameter(token(text), null);
        }
        String value = Syntax.unquote(text.substring(equals + 1).trim());
        return new ExtensionParameter(token(text.substring(0, equals).trim()), token(value));
    }

    private static String token(String text) throws BadHandshake {
        if (!Syntax.isToken(text)) {
            throw new BadHandshake(notAToken(text));
        }
        return text;
    }

    private static String writable(String text) {
        if (!Syntax.isToken(text)) {
            throw new IllegalArgumentException(notAToken(text));
        }
        return text;
    }

    private static String notAToken(String text) {
        return Syntax.shown(text) + " in " + OpeningHandshake.EXTENSIONS + " is not an HTTP token";
    }
}
