package dev.sidon.transport.servlet.apps;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/broken")
public class Broken {
    @OnMessage
    public void first(String message) {}

    @OnMessage
    public void second(String message) {}
}
