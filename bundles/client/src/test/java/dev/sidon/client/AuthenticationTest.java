package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.client.http.Challenge;
import dev.sidon.client.http.HandshakeException;
import dev.sidon.client.http.HandshakeException.Reason;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AuthenticationTest {
    /** The example of RFC 7617, section 2.1. */
    private static final String BASIC = "Basic dGVzdDoxMjPCow==";

    private static final String BOTH = "Basic realm=\"a, b\", Digest realm=\"r\", nonce=\"n\", qop=\"auth\"";

    @RegisterExtension
    final Bench bench = new Bench();

    @Test
    void aPasswordIsSentOnlyWhenAskedFor() throws Exception {
        ScriptedServer server = demanding("basic realm=x", BASIC::equals);

        bench.connect(server.uri("/"), options -> options.credentials("test", "123\u00a3"));

        assertThat(server.sent("Authorization")).containsExactly(null, BASIC);
    }

    @Test
    void credentialsInTheAddressAreUsedAndNotKept() throws Exception {
        ScriptedServer server = demanding("Basic", BASIC::equals);

        URI kept = bench.connect(URI.create("ws://test:123%C2%A3@127.0.0.1:" + server.port() + "/"))
                .getRequestURI();

        assertThat(kept).isEqualTo(server.uri("/"));
    }

    @Test
    void missingCredentialsAreNamedWithTheSchemes() throws Exception {
        HandshakeException refusal = bench.refusal(demanding(BOTH, any -> false).uri("/"), options -> {});

        assertThat(refusal.getReason()).isEqualTo(Reason.UNAUTHORIZED);
        assertThat(refusal).hasMessageContaining("Basic or Digest, and none are set");
    }

    @Test
    void aWrongPasswordIsTriedOnceInTheStrongerScheme() throws Exception {
        ScriptedServer server = demanding(BOTH, any -> false);

        HandshakeException refusal = bench.refusal(server.uri("/"), options -> options.credentials("me", "wrong"));

        assertThat(refusal).hasMessageContaining("does not accept the credentials");
        assertThat(server.sent("Authorization")).hasSize(2).last().asString().startsWith("Digest ");
    }

    @Test
    void aStaleNonceIsAnsweredAgainButNotForEver() throws Exception {
        ScriptedServer server = bench.serve(
                call -> call.refuse(401, "WWW-Authenticate: Digest realm=r, stale=TRUE, nonce=n" + call.number));

        bench.refusal(server.uri("/"), options -> options.credentials("me", "right"));

        assertThat(server.sent("Authorization")).hasSize(6).last().asString().contains("nonce=\"n5\"");
    }

    @Test
    void aBuiltInSchemeCanBeDisabledOrReplaced() throws Exception {
        URI uri = demanding(BOTH, answer -> answer.equals(BASIC) || answer.equals("Digest mine"))
                .uri("/");

        assertThat(bench.connect(
                                uri,
                                options ->
                                        options.credentials("test", "123\u00a3").withoutAuthenticator("digest"))
                        .isOpen())
                .isTrue();
        assertThat(bench.connect(
                                uri,
                                options -> options.credentials("me", "unused")
                                        .authenticator("Digest", challenge -> "Digest mine"))
                        .isOpen())
                .isTrue();
    }

    @Test
    void aCustomSchemeSeesItsChallengeAndComesFirst() throws Exception {
        ScriptedServer server = demanding(BOTH + ", Ticket YWI=, Other", "Ticket 1"::equals);
        List<Challenge> seen = new ArrayList<>();

        bench.connect(
                server.uri("/p?q"),
                options -> options.credentials("me", "unused").authenticator("ticket", challenge -> {
                    seen.add(challenge);
                    return "Ticket " + challenge.round();
                }));

        assertThat(seen).singleElement().satisfies(challenge -> {
            assertThat(challenge.parameters()).isEqualTo(Map.of("", "YWI="));
            assertThat(challenge.method() + " " + challenge.target()).isEqualTo("GET /p?q");
        });
    }

    @Test
    void theTokenSupplierIsAskedForEachRequest() throws Exception {
        ScriptedServer server = demanding("Bearer error=\"invalid_token\"", answer -> !answer.equals("Bearer 1"));
        AtomicInteger tokens = new AtomicInteger();
        Connector connector = bench.client.with(options -> options.bearer(() -> "" + tokens.incrementAndGet()));

        connector.connectToServer(bench.endpoint, bench.config, server.uri("/"));
        connector.connectToServer(bench.endpoint, bench.config, server.uri("/"));

        assertThat(server.sent("Authorization")).containsExactly("Bearer 1", "Bearer 2", "Bearer 3");
    }

    @Test
    void aRefusedTokenIsNotSentAgain() throws Exception {
        ScriptedServer server = demanding("Bearer", any -> false);

        bench.refusal(server.uri("/"), options -> options.bearer(() -> "same"));

        assertThat(server.calls).hasSize(1);
    }

    private ScriptedServer demanding(String challenge, Predicate<String> accepted) throws IOException {
        return bench.serve(call -> {
            String answer = call.header("Authorization");
            if (answer != null && accepted.test(answer)) {
                call.accept();
            } else {
                call.refuse(401, "WWW-Authenticate: " + challenge);
            }
        });
    }
}
