package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Marks a component's service as an endpoint. With prototype scope, each session gets its own instance. */
@ComponentPropertyType
@RequireWebSocketWhiteboard
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface WebSocketEndpoint {
    String PREFIX_ = "osgi.jakarta.websocket.endpoint.";

    /** False keeps the service off the whiteboard. */
    boolean implementor() default true;
}
