package dev.sidon.endpoint.model;

import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.http.ExtensionHeader;
import jakarta.websocket.Extension;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An element of {@code Sec-WebSocket-Extensions} as the Jakarta API shows it. */
public record JakartaExtension(String getName, List<Extension.Parameter> getParameters) implements Extension {
    private record Pair(String getName, @Nullable String getValue) implements Extension.Parameter {}

    public static List<Extension> of(List<ExtensionHeader> headers) {
        return headers.stream().map(JakartaExtension::of).toList();
    }

    /** Hand-written configs and extensions may give null for an empty list. */
    public static List<ExtensionHeader> toHeaders(@Nullable List<Extension> extensions) {
        return extensions == null
                ? List.of()
                : extensions.stream().map(JakartaExtension::toHeader).toList();
    }

    private static Extension of(ExtensionHeader header) {
        return new JakartaExtension(
                header.name(),
                header.parameters().stream()
                        .<Extension.Parameter>map(each -> new Pair(each.name(), each.value()))
                        .toList());
    }

    private static ExtensionHeader toHeader(Extension extension) {
        List<Extension.Parameter> parameters = extension.getParameters();
        return new ExtensionHeader(
                extension.getName(),
                parameters == null
                        ? List.of()
                        : parameters.stream()
                                .map(each -> new ExtensionParameter(each.getName(), each.getValue()))
                                .toList());
    }
}
