package dev.sidon.examples.vault;

import dev.sidon.server.Guarded;
import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.io.IOException;
import org.osgi.service.component.annotations.Component;

/** Nobody reaches it without {@link PasswordGuard}'s consent, even while that component is not running. */
@Component(service = Vault.class)
@WebSocketEndpoint
@Guarded(PasswordGuard.NAME)
@ServerEndpoint(value = "/examples/vault/door", subprotocols = "vault")
public class Vault {
    @OnOpen
    public void welcome(Session session) throws IOException {
        session.getBasicRemote()
                .sendText("Welcome, " + session.getUserPrincipal().getName() + ". The vault is empty.");
    }
}
