package dev.sidon.itests.osgi.plain;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.PathParam;
import jakarta.websocket.server.ServerEndpoint;

@ServerEndpoint("/rooms/{room}")
public class Room {
    @OnMessage
    public String text(String message, @PathParam("room") String room) {
        return room + " " + message;
    }
}
