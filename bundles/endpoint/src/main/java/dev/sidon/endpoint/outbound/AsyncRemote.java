package dev.sidon.endpoint.outbound;

import static dev.sidon.endpoint.outbound.Frames.required;

import dev.sidon.endpoint.threads.Relay;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.transport.Completion;
import jakarta.websocket.EncodeException;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.SendHandler;
import jakarta.websocket.SendResult;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends that do not wait. Thread-safe. */
public final class AsyncRemote implements RemoteEndpoint.Async {
    private interface Report extends Consumer<@Nullable Throwable> {}

    private final Link link;
    private final Sender sender;
    private final RemoteEndpoint batch;
    private volatile long timeoutMillis;
    private @Nullable Relay relay;

    /** Both remotes of a session share the batch. */
    public AsyncRemote(Link link, Sender sender, RemoteEndpoint batch) {
        this.link = link;
        this.sender = sender;
        this.batch = batch;
        this.timeoutMillis = link.defaultSendTimeoutMillis();
    }

    @Override
    public long getSendTimeout() {
        return timeoutMillis;
    }

    @Override
    public void setSendTimeout(long millis) {
        timeoutMillis = millis;
    }

    @Override
    public Future<@Nullable Void> sendText(String text) {
        return future(report -> post(required(text, "text"), report));
    }

    @Override
    public void sendText(String text, SendHandler handler) {
        post(required(text, "text"), reportTo(handler));
    }

    @Override
    public Future<@Nullable Void> sendBinary(ByteBuffer data) {
        return future(report -> post(required(data, "data"), report));
    }

    @Override
    public void sendBinary(ByteBuffer data, SendHandler handler) {
        post(required(data, "data"), reportTo(handler));
    }

    @Override
    public Future<@Nullable Void> sendObject(Object data) {
        return future(report -> encodeAndPost(required(data, "object"), report));
    }

    @Override
    public void sendObject(Object data, SendHandler handler) {
        encodeAndPost(required(data, "object"), reportTo(handler));
    }

    @Override
    public void sendPing(@Nullable ByteBuffer data) throws IOException {
        postFrame(Frames.control(Opcode.PING, data), null);
    }

    @Override
    public void sendPong(@Nullable ByteBuffer data) throws IOException {
        postFrame(Frames.control(Opcode.PONG, data), null);
    }

    @Override
    public void setBatchingAllowed(boolean allowed) throws IOException {
        batch.setBatchingAllowed(allowed);
    }

    @Override
    public boolean getBatchingAllowed() {
        return batch.getBatchingAllowed();
    }

    @Override
    public void flushBatch() throws IOException {
        batch.flushBatch();
    }

    private static Future<@Nullable Void> future(Consumer<Report> send) {
        Outcome outcome = new Outcome();
        send.accept(outcome::finish);
        return outcome;
    }

    private Report reportTo(SendHandler handler) {
        required(handler, "handler");
        Thread caller = Thread.currentThread();
        Relay handlers = relay();
        return failure -> {
            SendResult result =
                    failure == null ? new SendResult(link.session()) : new SendResult(link.session(), failure);
            handlers.run(link.guarded(() -> handler.onResult(result)), caller);
        };
    }

    private synchronized Relay relay() {
        relay = relay == null ? link.newRelay() : relay;
        return relay;
    }

    private void encodeAndPost(Object data, Report report) {
        Object message;
        try {
            message = link.encode(data);
        } catch (EncodeException | IOException | RuntimeException e) {
            report.accept(e);
            return;
        }
        post(message, report);
    }

    private void post(Object message, Report report) {
        long timeout = timeoutMillis;
        Completion completion = timeout > 0 ? withTimeout(timeout, report) : report::accept;
        try {
            postFrame(Frames.whole(message), completion);
        } catch (IOException e) {
            completion.done(e);
        }
    }

    /** The position moves first: once the send completes, the buffer is the user's again. */
    private void postFrame(Frame frame, @Nullable Completion completion) throws IOException {
        Frame view = Frame.whole(frame.opcode(), frame.payload().duplicate());
        Frames.markSent(frame);
        link.onActivity();
        sender.post(view, completion);
    }

    /** Half a frame cannot be taken back, so a send that times out takes its session with it. */
    private Completion withTimeout(long millis, Report report) {
        AtomicBoolean reported = new AtomicBoolean();
        Future<?> timer = link.schedule(Duration.ofMillis(millis), () -> {
            if (!reported.getAndSet(true)) {
                String reason = "a send took longer than its timeout of " + millis + " ms";
                report.accept(new SocketTimeoutException(reason));
                link.drop(reason);
            }
        });
        return failure -> {
            timer.cancel(false);
            if (!reported.getAndSet(true)) {
                report.accept(failure);
            }
        };
    }
}
