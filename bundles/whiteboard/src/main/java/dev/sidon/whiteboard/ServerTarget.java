package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Picks the servers of an endpoint service. Without it, every server serves the endpoint. */
@ComponentPropertyType
@RequireWebSocketWhiteboard
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface ServerTarget {
    String PREFIX_ = "sidon.";

    /** A filter over a server's name and settings, such as {@code (name=admin)}. */
    String value();
}
