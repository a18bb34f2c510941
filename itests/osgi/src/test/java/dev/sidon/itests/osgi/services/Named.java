package dev.sidon.itests.osgi.services;

import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;

/** Answers with its name, and with what a configurator left for it. */
public class Named extends Endpoint {
    private final String name;

    public Named() {
        this("made by the container");
    }

    public Named(String name) {
        this.name = name;
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        String answer = name + config.getUserProperties().getOrDefault("tag", "");
        session.addMessageHandler(String.class, text -> session.getAsyncRemote().sendText(answer, result -> {}));
    }
}
