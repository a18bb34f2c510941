package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sidon.client.ScriptedServer.Call;
import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.ContainerProvider;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.WebSocketContainer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectingTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    @RegisterExtension
    final Bench bench = new Bench();

    @ClientEndpoint(subprotocols = "greeting")
    public static class Greeter {
        @OnOpen
        public void open(Session session) {
            session.getUserProperties().put("opened", true);
        }
    }

    @Test
    void everyKindOfEndpointConnectsBlockingAndAsync() throws Exception {
        ScriptedServer server = bench.serve(Call::accept);
        URI uri = server.uri("/");
        SidonClient client = bench.client;

        List<Session> annotated = List.of(
                client.connectToServer(Greeter.class, uri),
                client.connectToServer(new Greeter(), uri),
                client.connectAsync(Greeter.class, uri).get(),
                client.connectAsync(new Greeter(), uri).get());
        List<Session> programmatic = List.of(
                client.connectToServer(Recorder.class, bench.config, uri),
                client.connectToServer(new Recorder(), bench.config, uri),
                client.connectAsync(Recorder.class, bench.config, uri).get(),
                client.connectAsync(new Recorder(), bench.config, uri).get());

        assertThat(annotated).allMatch(session -> session.getUserProperties().containsKey("opened"));
        assertThat(server.sent("Sec-WebSocket-Protocol").subList(0, 4)).containsOnly("greeting");
        assertThat(programmatic)
                .allMatch(session -> session.getMessageHandlers().size() == 1);
        assertThat(programmatic).extracting(Session::getContainer).containsOnly(client);
    }

    @Test
    void anObjectThatIsNoEndpointIsRefused() {
        URI uri = URI.create("ws://127.0.0.1:1/");

        assertThatThrownBy(() -> bench.client.connectToServer("text", uri))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining("ClientEndpoint");
        assertThat(bench.client.connectAsync(String.class, uri))
                .failsWithin(PATIENCE)
                .withThrowableThat()
                .withCauseInstanceOf(DeploymentException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "ftp://localhost/, ws://",
        "/path, ws://",
        "ws:///path, host",
        "ws://localhost:70000/, 65535",
        "ws://me:secret@localhost/#part, fragment"
    })
    void aBadAddressIsRefusedWithTheReason(URI uri, String named) {
        assertThatThrownBy(() -> bench.connect(uri))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining(named)
                .hasMessageNotContaining("secret");
    }

    @Test
    void eachAddressOfAHostIsTriedAndAllFailuresAreNamed() throws Exception {
        ScriptedServer server = bench.serve(Call::accept);
        URI uri = URI.create("ws://my_service:" + server.port());
        InetAddress wrong = InetAddress.getByName("::1");
        InetAddress right = InetAddress.getByName("127.0.0.1");

        Session session = bench.connect(uri, options -> options.resolver = host -> new InetAddress[] {wrong, right});
        assertThat(session.isOpen()).isTrue();
        assertThat(server.sent("Host")).containsExactly("my_service:" + server.port());

        server.close();
        assertThatThrownBy(() ->
                        bench.connect(uri, options -> options.resolver = host -> new InetAddress[] {wrong, right}))
                .isInstanceOf(ConnectException.class)
                .hasMessageContainingAll("[0:0:0:0:0:0:0:1]", "127.0.0.1");
    }

    @Test
    void anIpv6LiteralConnects() throws Exception {
        InetAddress loopback = InetAddress.getByName("::1");
        assumeTrue(NetworkInterface.getByInetAddress(loopback) != null, "this machine has no IPv6 loopback");
        ScriptedServer server = bench.serve(loopback, Call::accept);

        bench.connect(URI.create("ws://[::1]:" + server.port()));

        assertThat(server.sent("Host")).containsExactly("[::1]:" + server.port());
    }

    @Test
    void theConnectionComesFromTheLocalAddress() throws Exception {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "only Linux has all of 127.0.0.0/8");
        ScriptedServer server = bench.serve(Call::accept);
        InetAddress local = InetAddress.getByName("127.0.0.7");

        bench.connect(server.uri("/"), options -> options.localAddress(local));

        assertThat(server.calls.get(0).socket.getInetAddress()).isEqualTo(local);
    }

    @Test
    void anUnknownHostIsAnIoFailure() {
        assertThatThrownBy(() -> bench.connect(
                        URI.create("ws://nowhere.invalid"),
                        options -> options.resolver = host -> {
                            throw new UnknownHostException(host);
                        }))
                .isInstanceOf(UnknownHostException.class);
    }

    @Test
    void theDeadlineCoversTheLookup() {
        CompletableFuture<InetAddress[]> lookup = new CompletableFuture<>();

        assertThatThrownBy(() -> bench.connect(
                        URI.create("ws://slow.invalid"),
                        options -> options.timeout(Duration.ofMillis(300)).resolver = host -> lookup.join()))
                .isInstanceOf(SocketTimeoutException.class)
                .hasMessageContaining("looking up slow.invalid");
        lookup.cancel(false);
    }

    @Test
    void theDeadlineCoversTheProxyTlsAndTheUpgrade() throws Exception {
        ScriptedServer silent = bench.serve(call -> {});
        Duration limit = Duration.ofMillis(500);
        URI proxy = URI.create("http://127.0.0.1:" + silent.port());

        assertThatThrownBy(() -> bench.connect(silent.uri("/"), options -> options.timeout(limit)))
                .isInstanceOf(SocketTimeoutException.class)
                .hasMessageContaining("response");
        assertThatThrownBy(() -> bench.connect(
                        silent.uri("/"), options -> options.timeout(limit).proxy(proxy)))
                .isInstanceOf(SocketTimeoutException.class)
                .hasMessageContaining("proxy");
        await().until(() -> silent.calls.stream().filter(call -> call.ended).count() == 2);

        ScriptedServer deadEnd = bench.serve(call -> call.write("HTTP/1.1 200 OK\r\n\r\n"));
        URI tunnel = URI.create("http://127.0.0.1:" + deadEnd.port());
        assertThat(bench.connectAsync(
                        URI.create("wss://localhost"),
                        options -> options.timeout(Duration.ofSeconds(3)).proxy(tunnel)))
                .failsWithin(PATIENCE)
                .withThrowableThat()
                .withMessageContainingAll("timed out", "TLS");
    }

    @Test
    void cancellingClosesTheConnection() throws Exception {
        ScriptedServer silent = bench.serve(call -> {});
        CompletableFuture<Session> connecting = bench.connectAsync(silent.uri("/"), options -> {});
        await().until(() -> !silent.calls.isEmpty());

        connecting.cancel(true);

        await().until(() -> silent.calls.get(0).ended);
        assertThat(bench.endpoint.events).isEmpty();
    }

    @Test
    void anInterruptGivesUpAndStaysSet() throws Exception {
        Thread caller = Thread.currentThread();
        ScriptedServer silent = bench.serve(call -> caller.interrupt());

        assertThatThrownBy(() -> bench.connect(silent.uri("/"))).isInstanceOf(InterruptedIOException.class);

        assertThat(Thread.interrupted()).isTrue();
        await().until(() -> silent.calls.get(0).ended);
    }

    @Test
    void closingTheClientEndsItsSessionsAttemptsAndThreads() throws Exception {
        Set<Thread> before = sidonThreads();
        ScriptedServer server = bench.serve(Call::accept);
        bench.connect(server.uri("/"));
        CompletableFuture<Session> pending =
                bench.connectAsync(bench.serve(call -> {}).uri("/"), options -> {});

        bench.client.close();

        assertThat(bench.endpoint.events).containsExactly("open", "close 1001");
        assertThat(pending).failsWithin(PATIENCE).withThrowableThat().withCauseInstanceOf(IOException.class);
        await().untilAsserted(() -> assertThat(server.calls.get(0).closeCodes).containsExactly(1001));
        await().untilAsserted(() -> assertThat(sidonThreads()).isSubsetOf(before));
        assertThatThrownBy(() -> bench.connect(server.uri("/"))).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void threadsEndByThemselvesWhenIdle() throws Exception {
        Set<Thread> before = sidonThreads();
        ScriptedServer server = bench.serve(Call::accept);
        try (SidonClient client = SidonClient.builder()
                .threads(1)
                .idleTime(Duration.ofMillis(100))
                .build()) {
            for (int round = 0; round < 2; round++) {
                Session session = client.connectToServer(Greeter.class, server.uri("/"));
                assertThat(sidonThreads()).isNotEmpty().allMatch(Thread::isDaemon);
                session.close();
                await().untilAsserted(() -> assertThat(sidonThreads()).isSubsetOf(before));
            }
        }
    }

    @Test
    void containersFromTheProviderShareThreadsButNoSettings() throws Exception {
        int before = sidonThreads().size();
        ScriptedServer server = bench.serve(Call::accept);
        List<Session> sessions = new ArrayList<>();
        for (int i = 1; i <= 200; i++) {
            WebSocketContainer container = ContainerProvider.getWebSocketContainer();
            container.setDefaultMaxTextMessageBufferSize(i);
            sessions.add(container.connectToServer(Greeter.class, server.uri("/")));
        }

        assertThat(sidonThreads().size() - before).isLessThan(40);
        assertThat(sessions.get(41).getMaxTextMessageBufferSize()).isEqualTo(42);
        ((SidonClient) sessions.get(0).getContainer()).close();
        assertThat(sessions).filteredOn(Session::isOpen).hasSize(199);
    }

    private static Set<Thread> sidonThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("sidon"))
                .collect(Collectors.toSet());
    }
}
