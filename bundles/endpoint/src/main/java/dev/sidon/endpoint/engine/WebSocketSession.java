package dev.sidon.endpoint.engine;

import static dev.sidon.endpoint.outbound.Frames.required;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.endpoint.inbound.Intake;
import dev.sidon.endpoint.model.Binding;
import dev.sidon.endpoint.model.Handler;
import dev.sidon.endpoint.model.HandlerTypes;
import dev.sidon.endpoint.model.Handlers;
import dev.sidon.endpoint.model.JakartaExtension;
import dev.sidon.endpoint.outbound.AsyncRemote;
import dev.sidon.endpoint.outbound.BasicRemote;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.http.OpeningHandshake;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Extension;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.Session;
import jakarta.websocket.WebSocketContainer;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A connection as the application sees it. After the close method, what would use the connection throws, while what
 * describes it stays readable. Parts that many sessions never use are made on demand. Thread-safe.
 */
final class WebSocketSession implements SidonSession {
    private final Connection connection;
    private final long number;
    private volatile Map<String, String> pathParameters = Map.of();
    private volatile @Nullable String id;
    private volatile @Nullable UserProperties userProperties;
    private volatile @Nullable BasicRemote basicRemote;
    private volatile @Nullable AsyncRemote asyncRemote;
    private volatile @Nullable IdleTimer idleTimer;
    private volatile long idleTimeoutMillis;
    private volatile int textLimit = -1;
    private volatile int binaryLimit = -1;
    private volatile boolean handedOver;

    WebSocketSession(Connection connection, long number) {
        this.connection = connection;
        this.number = number;
    }

    @Override
    public void addMessageHandler(MessageHandler handler) {
        Class<?> type = HandlerTypes.of(required(handler, "handler"));
        binding().add(type, handler, !(handler instanceof MessageHandler.Whole));
    }

    @Override
    public <T> void addMessageHandler(Class<T> type, MessageHandler.Whole<T> handler) {
        binding().add(required(type, "type"), required(handler, "handler"), false);
    }

    @Override
    public <T> void addMessageHandler(Class<T> type, MessageHandler.Partial<T> handler) {
        binding().add(required(type, "type"), required(handler, "handler"), true);
    }

    @Override
    public Set<MessageHandler> getMessageHandlers() {
        Binding binding = binding();
        return binding.handlers().stream().map(binding::viewOf).collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public void removeMessageHandler(@Nullable MessageHandler handler) {
        if (handler != null) {
            binding().remove(handler);
        }
    }

    @Override
    public BasicRemote getBasicRemote() {
        checkUsable();
        BasicRemote remote = basicRemote;
        return remote != null ? remote : makeBasicRemote();
    }

    @Override
    public RemoteEndpoint.Async getAsyncRemote() {
        checkUsable();
        AsyncRemote remote = asyncRemote;
        return remote != null ? remote : makeAsyncRemote();
    }

    @Override
    public void broadcast(String text) {
        connection.group.broadcast(required(text, "text"));
    }

    @Override
    public void broadcast(ByteBuffer data) {
        connection.group.broadcast(required(data, "data"));
    }

    @Override
    public long backlog() {
        return connection.sender.backlog();
    }

    @Override
    public void whenDrained(Runnable task) {
        Binding asking = binding();
        connection.pipe.whenSent(failure -> connection.strand.execute(() -> {
            if (isOpen() && asking.equals(connection.binding)) {
                asking.run(task);
            }
        }));
    }

    @Override
    public void pauseReading() {
        connection.intake.hold(Intake.Hold.USER);
    }

    @Override
    public void resumeReading() {
        connection.intake.release(Intake.Hold.USER);
    }

    @Override
    public boolean isOpen() {
        return connection.isOpen() || connection.ending.looksOpen();
    }

    @Override
    public void close() {
        close(new CloseReason(CloseReason.CloseCodes.NORMAL_CLOSURE, ""));
    }

    @Override
    public void close(CloseReason reason) {
        int code = required(reason, "reason").getCloseCode().getCode();
        CloseReason.CloseCodes.getCloseCode(code); // refuses a number that is no close code
        connection.ending.closeAndTell(new CloseStatus(code, reason.getReasonPhrase()));
    }

    @Override
    public long getMaxIdleTimeout() {
        return idleTimeoutMillis;
    }

    @Override
    public synchronized void setMaxIdleTimeout(long millis) {
        checkUsable();
        stopIdleTimer();
        idleTimeoutMillis = millis;
        idleTimer = millis > 0 ? new IdleTimer(connection.engine, millis, this::closeAsIdle) : null;
    }

    @Override
    public int getMaxTextMessageBufferSize() {
        return messageLimit(true);
    }

    @Override
    public void setMaxTextMessageBufferSize(int length) {
        checkUsable();
        textLimit = length;
    }

    @Override
    public int getMaxBinaryMessageBufferSize() {
        return messageLimit(false);
    }

    @Override
    public void setMaxBinaryMessageBufferSize(int length) {
        checkUsable();
        binaryLimit = length;
    }

    @Override
    public Map<String, Object> getUserProperties() {
        UserProperties properties = userProperties;
        return properties != null ? properties : makeUserProperties();
    }

    @Override
    public Set<Session> getOpenSessions() {
        return connection.group.openSessions();
    }

    @Override
    public WebSocketContainer getContainer() {
        return connection.engine.container();
    }

    @Override
    public String getId() {
        String known = id;
        return known != null ? known : makeId();
    }

    @Override
    public String getProtocolVersion() {
        return OpeningHandshake.SUPPORTED_VERSION;
    }

    @Override
    public String getNegotiatedSubprotocol() {
        return connection.agreement.subprotocol();
    }

    @Override
    public List<Extension> getNegotiatedExtensions() {
        return JakartaExtension.of(connection.agreement.extensions().agreed());
    }

    @Override
    public boolean isSecure() {
        return connection.agreement.target().secure();
    }

    @Override
    public URI getRequestURI() {
        return connection.agreement.target().toUri();
    }

    @Override
    public Map<String, List<String>> getRequestParameterMap() {
        return connection.agreement.target().parameters(pathParameters);
    }

    @Override
    public @Nullable String getQueryString() {
        return connection.agreement.target().query();
    }

    @Override
    public Map<String, String> getPathParameters() {
        return pathParameters;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        return connection.agreement.principal();
    }

    @Override
    public InetSocketAddress localAddress() {
        return connection.pipe.localAddress();
    }

    @Override
    public InetSocketAddress remoteAddress() {
        InetSocketAddress client = connection.agreement.forwardedFor();
        return client != null ? client : connection.pipe.remoteAddress();
    }

    @Override
    public String httpVersion() {
        return connection.pipe.httpVersion();
    }

    @Override
    public boolean isHandedOver() {
        return handedOver;
    }

    @Override
    public String toString() {
        return "session " + getId();
    }

    Connection connection() {
        return connection;
    }

    long number() {
        return number;
    }

    /** The most particular limit wins: the session's, the method's, the endpoint's, the container's. */
    int messageLimit(boolean text) {
        int own = text ? textLimit : binaryLimit;
        if (own >= 0) {
            return own;
        }
        Handlers handlers = connection.traffic.handlers();
        Handler handler = text ? handlers.text() : handlers.binary();
        if (handler != null && handler.maxSize() >= 0) {
            return handler.maxSize();
        }
        int endpoints = connection.group.messageLimit();
        return endpoints >= 0 ? endpoints : connection.engine.defaults().messageLimit(text, connection.limits());
    }

    /** State that an earlier endpoint left wins over the successor's initial properties. */
    void assign(Map<String, String> parameters, Map<String, Object> initialProperties) {
        pathParameters = parameters;
        initialProperties.forEach((key, value) -> getUserProperties().putIfAbsent(key, value));
    }

    void forgetEndpoint() {
        textLimit = -1;
        binaryLimit = -1;
        resumeReading();
        if (userProperties != null) {
            getUserProperties().values().removeIf(value -> !PortableValues.includes(value));
        }
    }

    void markHandedOver() {
        handedOver = true;
    }

    void touch() {
        IdleTimer timer = idleTimer;
        if (timer != null) {
            timer.touch();
        }
    }

    synchronized void stopIdleTimer() {
        if (idleTimer != null) {
            idleTimer.cancel();
        }
    }

    /** The specification, in section 2.1.5, has the endpoint told 1006 here. */
    private void closeAsIdle() {
        String reason = "the session was idle for " + idleTimeoutMillis + " ms";
        connection.ending.close(
                new CloseStatus(CloseStatus.GOING_AWAY, reason), new CloseStatus(CloseStatus.ABNORMAL, reason));
    }

    /** Always the same object, as some programs compare ids with {@code ==}. */
    private synchronized String makeId() {
        String made = id != null ? id : connection.engine.sessionId(number);
        id = made;
        return made;
    }

    private synchronized BasicRemote makeBasicRemote() {
        BasicRemote remote = basicRemote != null ? basicRemote : new BasicRemote(connection.traffic, connection.sender);
        basicRemote = remote;
        return remote;
    }

    private synchronized AsyncRemote makeAsyncRemote() {
        AsyncRemote remote = asyncRemote != null
                ? asyncRemote
                : new AsyncRemote(connection.traffic, connection.sender, makeBasicRemote());
        asyncRemote = remote;
        return remote;
    }

    private synchronized UserProperties makeUserProperties() {
        UserProperties properties = userProperties != null ? userProperties : new UserProperties();
        userProperties = properties;
        return properties;
    }

    private Binding binding() {
        Binding binding = connection.binding;
        if (binding == null) {
            throw new IllegalStateException("the endpoint of " + this + " has closed");
        }
        return binding;
    }

    private void checkUsable() {
        if (connection.ending.isReleased()) {
            throw new IllegalStateException(this + " is closed");
        }
    }
}
