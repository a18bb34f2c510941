package dev.sidon.examples.embedded;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

/** Numbers the messages of a session. Each session has its own instance, whose callbacks never overlap. */
@ServerEndpoint("/count")
public class Counter {
    private int count;

    @OnMessage
    public String number(String message) {
        count++;
        return count + ": " + message;
    }
}
