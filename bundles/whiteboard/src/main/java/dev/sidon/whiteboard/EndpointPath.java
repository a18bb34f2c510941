package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Gives an endpoint service its path, or overrides the one in its {@code @ServerEndpoint}. */
@ComponentPropertyType
@RequireWebSocketWhiteboard
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface EndpointPath {
    String PREFIX_ = "osgi.jakarta.websocket.";

    /** A path or URI template, such as {@code /rooms/{room}}. */
    String value();
}
