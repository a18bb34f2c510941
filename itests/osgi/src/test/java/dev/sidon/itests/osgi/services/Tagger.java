package dev.sidon.itests.osgi.services;

import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpointConfig;

public class Tagger extends ServerEndpointConfig.Configurator {
    private final String tag;

    public Tagger(String tag) {
        this.tag = tag;
    }

    @Override
    public void modifyHandshake(ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
        config.getUserProperties().put("tag", " " + tag);
    }
}
