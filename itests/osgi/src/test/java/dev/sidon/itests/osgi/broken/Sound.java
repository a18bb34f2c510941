package dev.sidon.itests.osgi.broken;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/sound")
public class Sound {
    @OnMessage
    public String text(String message) {
        return "sound";
    }
}
