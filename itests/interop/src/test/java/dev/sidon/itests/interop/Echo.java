package dev.sidon.itests.interop;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/echo")
public class Echo {
    @OnMessage
    public String text(String message) {
        return message;
    }

    @OnMessage
    public byte[] binary(byte[] message) {
        return message;
    }
}
