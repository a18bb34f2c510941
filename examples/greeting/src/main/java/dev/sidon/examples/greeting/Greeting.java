package dev.sidon.examples.greeting;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;

/** Greets each name that it is sent, in the language that the path names. */
@ServerEndpoint("/examples/greeting/{language}")
public class Greeting {
    @OnMessage
    public String greet(String name, @PathParam("language") String language) {
        return switch (language) {
            case "de" -> "Hallo, " + name;
            case "es" -> "Hola, " + name;
            default -> "Hello, " + name;
        };
    }
}
