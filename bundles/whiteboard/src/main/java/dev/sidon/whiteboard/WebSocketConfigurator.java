package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Marks a component's service as the {@code ServerEndpointConfig.Configurator} of an endpoint. */
@ComponentPropertyType
@RequireWebSocketWhiteboard
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface WebSocketConfigurator {
    String PREFIX_ = "osgi.jakarta.websocket.configurator.";

    /** The paths of the endpoints, as they declare them. */
    String[] endpointPath();

    /** False keeps the service off the whiteboard. */
    boolean implementor() default true;
}
