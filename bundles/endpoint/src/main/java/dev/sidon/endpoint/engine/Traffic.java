package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.inbound.Intake;
import dev.sidon.endpoint.inbound.Pace;
import dev.sidon.endpoint.inbound.Recipient;
import dev.sidon.endpoint.model.Binding;
import dev.sidon.endpoint.model.Handler;
import dev.sidon.endpoint.model.Handlers;
import dev.sidon.endpoint.outbound.Frames;
import dev.sidon.endpoint.outbound.Link;
import dev.sidon.endpoint.threads.Relay;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import jakarta.websocket.EncodeException;
import jakarta.websocket.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Joins a connection's incoming and outgoing sides to its endpoint, its limits and its end. */
record Traffic(Connection connection) implements Recipient, Link, Binding.Outcomes {
    @Override
    public Handlers handlers() {
        Binding binding = connection.binding;
        return binding == null ? Handlers.NONE : binding.handlers();
    }

    @Override
    public @Nullable ClassLoader enterContext() {
        return connection.group.model().enterContext();
    }

    @Override
    public int messageLimit(boolean text) {
        return connection.session.messageLimit(text);
    }

    @Override
    public void deliver(Handler handler, Object message, boolean last) {
        Binding binding = connection.binding;
        if (binding != null) {
            binding.deliver(handler, message, last);
        }
    }

    @Override
    public void reply(Object message) throws IOException {
        connection.sender.reply(Frames.whole(message));
        onActivity();
    }

    @Override
    public void onFailure(Throwable failure) {
        Observation observation = connection.observation;
        if (observation != null) {
            observation.onError(failure);
        }
    }

    @Override
    public void onReceived(MessageKind kind, long size) {
        Observation observation = connection.observation;
        if (observation != null) {
            observation.onReceived(kind, size);
        }
        int rate = connection.limits().maxMessageRate();
        if (rate != Integer.MAX_VALUE) {
            connection.throttle(rate);
        }
    }

    @Override
    public void onSent(MessageKind kind, long size) {
        Observation observation = connection.observation;
        if (observation != null) {
            observation.onSent(kind, size);
        }
    }

    @Override
    public void onBuffered(long bytes) {
        connection.engine.budget().grew(bytes);
    }

    @Override
    public boolean neverBlocks() {
        return connection.group.neverBlocks();
    }

    @Override
    public boolean isOpen() {
        return connection.ending.wantsMessages();
    }

    @Override
    public void onActivity() {
        connection.session.touch();
    }

    @Override
    public void onPing(ByteBuffer payload) {
        replyIfOpen(Frame.whole(Opcode.PONG, payload));
    }

    void replyIfOpen(Frame frame) {
        try {
            connection.sender.reply(frame);
        } catch (IOException closed) {
            // Nothing follows a close frame.
        }
    }

    @Override
    public void onPeerClose(CloseStatus status) {
        connection.ending.onPeerClose(status);
    }

    @Override
    public void onViolation(ProtocolViolation violation) {
        connection.ending.onViolation(violation);
    }

    @Override
    public void onInputEnded() {
        connection.ending.onInputEnded();
    }

    @Override
    public void onPipeClosed(@Nullable IOException failure) {
        connection.ending.onPipeClosed(failure);
    }

    @Override
    public Pace pace() {
        return connection.group.pace();
    }

    @Override
    public Session session() {
        return connection.session;
    }

    @Override
    public long maxBacklog() {
        return connection.limits().maxBacklog();
    }

    @Override
    public Duration writeTimeout() {
        return connection.limits().writeTimeout();
    }

    @Override
    public long defaultSendTimeoutMillis() {
        return connection.engine.defaults().sendTimeoutMillis();
    }

    @Override
    public Object encode(Object value) throws EncodeException, IOException {
        Binding binding = connection.binding;
        if (binding == null) {
            throw new IOException("the session's endpoint has closed, and its encoders with it");
        }
        return binding.encode(value);
    }

    @Override
    public Runnable guarded(Runnable handler) {
        return () -> connection.group.model().runApart(handler);
    }

    @Override
    public Relay newRelay() {
        return new Relay(connection.engine.workers());
    }

    @Override
    public Future<?> schedule(Duration delay, Runnable task) {
        return connection.engine.schedule(delay, task);
    }

    @Override
    public void onCongested() {
        if (connection.intake.hold(Intake.Hold.BACKLOG)) {
            connection.pipe.whenSent(failure -> connection.intake.release(Intake.Hold.BACKLOG));
        }
    }

    @Override
    public void drop(String reason) {
        connection.drop(reason);
    }
}
