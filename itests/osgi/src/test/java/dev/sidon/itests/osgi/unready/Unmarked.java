package dev.sidon.itests.osgi.unready;

import jakarta.websocket.server.ServerEndpoint;
import org.osgi.service.component.annotations.Component;

@Component(service = Unmarked.class)
@ServerEndpoint("/unmarked")
public class Unmarked {}
