package dev.sidon.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.endpoint.InstanceSource.Instance;
import dev.sidon.endpoint.SidonSession;
import dev.sidon.transport.Transport;
import dev.sidon.transport.jdk.JdkTransport;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** A server on a free port with one loop, so that all its sessions compete for it, and the peers that it has. */
final class Rig implements AutoCloseable {
    interface Script<T> {
        void run(T subject) throws Exception;
    }

    final SidonServer server;
    final BlockingQueue<SidonSession> sessions = new LinkedBlockingQueue<>();
    final BlockingQueue<CloseReason> closes = new LinkedBlockingQueue<>();
    final BlockingQueue<Throwable> errors = new LinkedBlockingQueue<>();
    private final Transport transport = new JdkTransport(1, Duration.ofSeconds(1));
    private final List<Peer> peers = new CopyOnWriteArrayList<>();

    Rig() {
        try {
            server = SidonServer.builder().port(0).transport(transport).start();
        } catch (IOException | DeploymentException e) {
            throw new IllegalStateException(e);
        }
    }

    static <T> T take(BlockingQueue<T> queue) throws InterruptedException {
        T next = queue.poll(15, SECONDS);
        assertThat(next).as("the next event").isNotNull();
        return next;
    }

    /** Adds a handler for whole texts that may throw. */
    static void onText(Session session, Script<String> script) {
        session.addMessageHandler(String.class, text -> unchecked(script, text));
    }

    static <T> void unchecked(Script<T> script, T subject) {
        try {
            script.run(subject);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    Rig set(String key, String value) throws IOException {
        server.reconfigure(server.settings().with(key, value));
        return this;
    }

    Rig with(Class<?> annotated) throws DeploymentException {
        server.addEndpoint(annotated);
        return this;
    }

    /** An endpoint that runs the script as it opens, and reports to this rig's queues. */
    EndpointDefinition define(String path, Script<SidonSession> onOpen) {
        Endpoint endpoint = new Endpoint() {
            @Override
            public void onOpen(Session session, EndpointConfig config) {
                unchecked(onOpen, (SidonSession) session);
                sessions.add((SidonSession) session);
            }

            @Override
            public void onClose(Session session, CloseReason reason) {
                closes.add(reason);
            }

            @Override
            public void onError(Session session, Throwable error) {
                errors.add(error);
            }
        };
        return EndpointDefinition.of(endpoint.getClass(), path).withInstances(type -> Instance.of(endpoint));
    }

    Deployment serve(String path, Script<SidonSession> onOpen) throws DeploymentException {
        return server.deploy(define(path, onOpen));
    }

    Deployment serveEcho(String path) throws DeploymentException {
        return serve(path, session -> onText(session, session.getBasicRemote()::sendText));
    }

    /** Deploys the script at a path of its own, and connects to it. */
    Peer connectTo(Script<SidonSession> onOpen) throws Exception {
        String path = "/script" + peers.size();
        serve(path, onOpen);
        return connect(path);
    }

    Peer dial() throws IOException {
        Peer peer = new Peer(server.port());
        peers.add(peer);
        return peer;
    }

    Peer attempt(String target, String... headers) throws IOException {
        return dial().write(Peer.request(target, headers)).readResponse();
    }

    Peer connect(String target, String... headers) throws IOException {
        Peer peer = attempt(target, headers);
        assertThat(peer.status).isEqualTo(101);
        return peer;
    }

    int nextCloseCode() throws InterruptedException {
        return take(closes).getCloseCode().getCode();
    }

    @Override
    public void close() throws IOException {
        for (Peer peer : peers) {
            peer.close();
        }
        server.close();
        transport.close();
    }
}
