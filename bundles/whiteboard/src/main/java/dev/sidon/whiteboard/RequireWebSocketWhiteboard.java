package dev.sidon.whiteboard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.annotation.bundle.Requirement;

/** Makes a bundle require the whiteboard, so that a resolver brings in a server. The other annotations imply it. */
@Requirement(namespace = "osgi.implementation", name = "osgi.jakarta.websocket", version = "1.0")
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.PACKAGE})
public @interface RequireWebSocketWhiteboard {}
