package dev.sidon.itests.osgi.broken;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/two")
public class TwoHandlers {
    @OnMessage
    public void first(String message) {}

    @OnMessage
    public void second(String message) {}
}
