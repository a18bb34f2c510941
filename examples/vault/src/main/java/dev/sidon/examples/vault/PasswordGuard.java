package dev.sidon.examples.vault;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.server.HandshakeGuard;
import dev.sidon.server.UpgradeRequest;
import dev.sidon.server.Verdict;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/**
 * Wants TLS, and the password in the environment variable {@code VAULT_PASSWORD}. A page cannot add headers to a
 * handshake, and URLs end up in logs, so the password travels in hex as a second subprotocol.
 */
@Component
public class PasswordGuard implements HandshakeGuard {
    static final String NAME = "vault-password";

    private final String password = System.getenv().getOrDefault("VAULT_PASSWORD", "");

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Verdict check(UpgradeRequest request) {
        if (!request.isSecure() || password.isEmpty()) {
            return Verdict.refuse(403, "the vault needs TLS and VAULT_PASSWORD");
        }
        byte[] expected = ("password." + HexFormat.of().formatHex(password.getBytes(UTF_8))).getBytes(UTF_8);
        boolean known = request.getHeaders().getOrDefault("Sec-WebSocket-Protocol", List.of()).stream()
                .flatMap(line -> Stream.of(line.split(",")))
                .anyMatch(offer -> MessageDigest.isEqual(offer.strip().getBytes(UTF_8), expected));
        return known ? Verdict.admit("keeper") : Verdict.refuse(403, "wrong password");
    }
}
