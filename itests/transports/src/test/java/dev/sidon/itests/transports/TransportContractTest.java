package dev.sidon.itests.transports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sidon.transport.Listener;
import dev.sidon.transport.Outgoing;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.Transport;
import dev.sidon.transport.jdk.JdkTransport;
import dev.sidon.transport.memory.MemoryTransport;
import dev.sidon.transport.netty.NettyTransport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.BindException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("transports")
class TransportContractTest {
    /** More than any socket buffers. */
    private static final int LARGE = 32 << 20;

    private final BlockingQueue<Pipe> accepted = new LinkedBlockingQueue<>();

    @AutoClose
    private final Transport transport;

    private Listener listener;
    private Pipe client;
    private Pipe server;

    TransportContractTest(String name) {
        transport = switch (name) {
            case "jdk" -> new JdkTransport(1, Duration.ofSeconds(1));
            case "netty" -> new NettyTransport(1);
            default -> new MemoryTransport();
        };
    }

    static Stream<String> transports() {
        return Stream.of("jdk", "memory", "netty");
    }

    @BeforeEach
    void connect() throws Exception {
        listener = transport.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), accepted::add);
        client = transport.connect(listener.address(), null).get(10, SECONDS);
        server = accepted.poll(10, SECONDS);
    }

    @Test
    void bothEndsAgreeOnTheAddresses() {
        assertThat(server.remoteAddress()).isEqualTo(client.localAddress());
        assertThat(client.remoteAddress()).isEqualTo(listener.address());
    }

    @Test
    void copiedAndSharedBytesComeBackWholeAndInOrderWithNoFlush() {
        Recorder echoed = Recorder.on(client);
        Recorder.on(server, bytes -> server.write(Outgoing.of(bytes)));
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        Random random = new Random(1);
        for (int i = 0; i < 600; i++) {
            byte[] bytes = new byte[random.nextInt(1 << random.nextInt(20))];
            random.nextBytes(bytes);
            sent.writeBytes(bytes);
            if (random.nextBoolean()) {
                client.share(bytes);
            } else {
                client.write(Outgoing.of(ByteBuffer.wrap(bytes)));
                random.nextBytes(bytes);
            }
        }

        await().until(() -> echoed.size() == sent.size());
        assertThat(ByteBuffer.wrap(echoed.bytes())).isEqualTo(ByteBuffer.wrap(sent.toByteArray()));
        assertThat(client.sent()).isEqualTo(sent.size());
    }

    @Test
    void aPausedReaderHoldsTheWriterBackUntilItResumes() throws Exception {
        server.pause();
        Recorder received = Recorder.on(server);
        client.share(new byte[LARGE]);
        CompletableFuture<Optional<IOException>> sent = whenSent(client);

        assertThat(client.flush()).isFalse();
        assertThat(client.backlog()).isPositive();
        assertThat(sent).isNotDone();
        assertThat(received.size()).isZero();

        server.resume();
        assertThat(sent.get(10, SECONDS)).isEmpty();
        await().until(() -> received.size() == LARGE);
    }

    @Test
    void finishingSendsTheBacklogAndLeavesTheOtherDirectionOpen() throws Exception {
        Recorder atClient = Recorder.on(client);
        Recorder atServer = Recorder.on(server);
        client.share(new byte[LARGE]);
        client.finish();

        assertThat(atServer.ended.get(10, SECONDS)).isEqualTo(LARGE);
        server.share("bye".getBytes(UTF_8));
        server.finish();

        assertThat(atClient.closed.get(10, SECONDS)).isEmpty();
        assertThat(atServer.closed.get(10, SECONDS)).isEmpty();
        assertThat(atClient.bytes()).asString(UTF_8).isEqualTo("bye");
    }

    @Test
    void closingFailsWhatIsUnsentAndTellsEvenALateReceiver() throws Exception {
        client.share(new byte[LARGE]);
        CompletableFuture<Optional<IOException>> sent = whenSent(client);

        client.close();

        assertThat(sent.get(10, SECONDS)).isPresent();
        assertThat(whenSent(client).get(10, SECONDS)).isPresent();
        assertThat(client.flush()).isFalse();
        assertThat(Recorder.on(client).closed).isDone();
    }

    @Test
    void aBlockedReceiverStallsNoOtherPipeOrElseThePipeSaysThatItsThreadMustNotBlock() throws Exception {
        if (!server.toleratesBlocking()) {
            CompletableFuture<Boolean> warned = new CompletableFuture<>();
            Recorder.on(server, bytes -> warned.complete(server.isLoopThread()));
            client.share(new byte[1]);
            assertThat(warned.get(10, SECONDS)).isTrue();
            assertThat(server.isLoopThread()).isFalse();
            return;
        }
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        Recorder atClient = Recorder.on(client);
        Recorder blocked = Recorder.on(server, bytes -> {
            server.write(Outgoing.of(bytes));
            release.join();
        });
        client.share(new byte[1]);
        await().until(() -> atClient.size() == 1);
        client.share(new byte[1]);

        Pipe other = transport.connect(listener.address(), null).get(10, SECONDS);
        Recorder bystander = Recorder.on(accepted.poll(10, SECONDS));
        other.share(new byte[1]);
        await().until(() -> bystander.size() == 1);
        assertThat(blocked.size()).isEqualTo(1);

        release.complete(true);
        await().until(() -> atClient.size() == 2);
    }

    @Test
    void aReceiverThatThrowsLosesItsPipe() throws Exception {
        Recorder failing = Recorder.on(server, bytes -> {
            throw new IllegalStateException("expected by the test");
        });
        client.share(new byte[1]);

        assertThat(failing.closed.get(10, SECONDS).orElseThrow()).hasRootCauseMessage("expected by the test");
    }

    @Test
    void anAddressIsTakenUntilItsListenerCloses() throws Exception {
        assertThatThrownBy(() -> transport.listen(listener.address(), accepted::add))
                .isInstanceOf(BindException.class);

        listener.close();

        assertThatThrownBy(() -> transport.connect(listener.address(), null).get(10, SECONDS))
                .hasCauseInstanceOf(ConnectException.class);
        assertThat(transport.listen(listener.address(), accepted::add).address())
                .isEqualTo(listener.address());
    }

    @Test
    void closingTheTransportClosesItsPipesAndEndsItsThreads() {
        Recorder atServer = Recorder.on(server);

        transport.close();

        await().until(atServer.closed::isDone);
        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("sidon-")));
    }

    private static CompletableFuture<Optional<IOException>> whenSent(Pipe pipe) {
        CompletableFuture<Optional<IOException>> outcome = new CompletableFuture<>();
        pipe.whenSent(failure -> outcome.complete(Optional.ofNullable(failure)));
        return outcome;
    }
}
