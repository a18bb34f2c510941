package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Keeps an endpoint's sessions open while it is replaced, whatever its server's setting. */
@ComponentPropertyType
@RequireWebSocketWhiteboard
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface HandoverTimeout {
    String PREFIX_ = "sidon.";

    /** How long the sessions wait for a successor, such as {@code 30s}. */
    String value();
}
