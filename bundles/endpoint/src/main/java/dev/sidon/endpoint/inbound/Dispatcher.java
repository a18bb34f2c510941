package dev.sidon.endpoint.inbound;

import dev.sidon.endpoint.MessageKind;
import dev.sidon.endpoint.model.Form;
import dev.sidon.endpoint.model.Handler;
import dev.sidon.framing.CloseStatus;
import dev.sidon.framing.ExtensionChain;
import dev.sidon.framing.FrameReader;
import dev.sidon.framing.Role;
import dev.sidon.framing.Utf8Pieces;
import dev.sidon.framing.Utf8Validator;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameSink;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import jakarta.websocket.PongMessage;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Takes bytes through the frame reader and the extensions to the sink that a handler needs. Strand only. */
final class Dispatcher implements FrameReader.Listener, FrameSink {
    /** Deflate expands a thousandfold at most, so this keeps what a stream buffers to about half a mebibyte. */
    private static final int MAX_ENCODED_STEP_FOR_STREAMS = 512;

    /** Pongs cannot be delivered while a stream's handler runs. Beyond this many, the oldest are dropped. */
    private static final int MAX_WAITING_PONGS = 64;

    private record Pong(ByteBuffer getApplicationData) implements PongMessage {}

    private final Recipient recipient;
    private final FrameReader reader;
    private final ExtensionChain extensions;
    private @Nullable MessageSink sink;
    private boolean text;
    private long messageSize;
    private @Nullable StreamSink dueStream;
    private @Nullable Queue<Pong> waitingPongs;
    private boolean done;

    Dispatcher(Recipient recipient, Role role, ExtensionChain extensions) {
        this.recipient = recipient;
        this.reader = new FrameReader(role, extensions.reservedBits());
        this.extensions = extensions;
    }

    /** Consumes some input, and delivers at most one message. */
    void step(ByteBuffer input) {
        int limit = input.limit();
        try {
            if (done) {
                input.position(limit);
            } else if (extensions.changesFrames()
                    && (sink instanceof StreamSink || recipient.handlers().streams())) {
                reader.step(input.limit(Math.min(limit, input.position() + MAX_ENCODED_STEP_FOR_STREAMS)), this);
            } else {
                reader.step(input, this);
            }
        } catch (ProtocolViolation violation) {
            fail(violation);
        } finally {
            input.limit(limit);
        }
    }

    /** Whether a stream has begun whose handler must be run, off the loop, before the next step. */
    boolean hasDueStream() {
        return dueStream != null;
    }

    boolean dueStreamIsComplete() {
        return dueStream != null && dueStream.isComplete();
    }

    void runDueStream(StreamSink.Source source) {
        StreamSink stream = dueStream;
        if (stream == null) {
            return;
        }
        Queue<Pong> pongs = new ArrayDeque<>(0);
        dueStream = null;
        waitingPongs = pongs;
        stream.deliver(recipient, source);
        waitingPongs = null;
        pongs.forEach(this::deliver);
    }

    /** Whether a handler has seen some of a message, or is about to, and must see the rest. */
    boolean isMidDelivery() {
        return sink instanceof PartSink || dueStream != null;
    }

    /** Gives a message that was being collected for the last endpoint to the present one. */
    void reroute() {
        try {
            if (sink instanceof WholeSink collecting) {
                sink = null;
                accept(new Frame(text ? Opcode.TEXT : Opcode.BINARY, 0, collecting.receivedSoFar(), false));
            }
        } catch (ProtocolViolation violation) {
            fail(violation);
        }
    }

    /** The memory of a message that is being collected. Any thread may ask, and may get a stale figure. */
    int held() {
        return sink instanceof WholeSink collecting ? collecting.capacity() : 0;
    }

    void dropMessage() {
        sink = null;
        dueStream = null;
    }

    @Override
    public void onAnnounced(Opcode opcode, long length) throws ProtocolViolation {
        if (!recipient.isOpen()) {
            return;
        }
        if (opcode != Opcode.CONTINUATION) {
            begin(opcode);
        }
        if (sink != null) {
            // An extension may shrink a frame as it decodes it, but not by this much.
            sink.expect(extensions.changesFrames() ? Math.max(0, length / 2 - 1024) : length);
        }
    }

    /** Spares the usual message its sink. */
    @Override
    public void onWhole(Frame message) throws ProtocolViolation {
        boolean isText = message.opcode() == Opcode.TEXT;
        Handler handler =
                isText ? recipient.handlers().text() : recipient.handlers().binary();
        int size = message.payload().remaining();
        if (handler == null
                || handler.form() != Form.WHOLE
                || extensions.changesFrames()
                || size > recipient.messageLimit(isText)) {
            onAnnounced(message.opcode(), size);
            onData(message);
        } else if (recipient.isOpen()) {
            recipient.onActivity();
            recipient.onReceived(isText ? MessageKind.TEXT : MessageKind.BINARY, size);
            recipient.deliver(handler, WholeSink.messageOf(message.payload(), isText), true);
        }
    }

    @Override
    public void onData(Frame piece) throws ProtocolViolation {
        if (!recipient.isOpen()) {
            return;
        }
        recipient.onActivity();
        if (extensions.changesFrames()) {
            extensions.decode(piece, this);
        } else {
            accept(piece);
        }
    }

    @Override
    public void accept(Frame piece) throws ProtocolViolation {
        if (piece.startsMessage() && (sink == null || text != (piece.opcode() == Opcode.TEXT))) {
            begin(piece.opcode());
        }
        MessageSink target = sink;
        if (target == null) {
            throw ProtocolViolation.malformed("an extension passed on a continuation with no message");
        }
        messageSize += piece.payload().remaining();
        if (piece.last()) {
            sink = null;
            recipient.onReceived(text ? MessageKind.TEXT : MessageKind.BINARY, messageSize);
        }
        target.accept(piece.payload(), piece.last());
        if (piece.startsMessage() && target instanceof StreamSink stream) {
            dueStream = stream;
        }
    }

    @Override
    public void onPing(ByteBuffer payload) {
        recipient.onReceived(MessageKind.CONTROL, payload.remaining());
        if (!KeepalivePing.matches(payload)) {
            recipient.onActivity();
        }
        recipient.onPing(payload);
    }

    @Override
    public void onPong(ByteBuffer payload) {
        recipient.onReceived(MessageKind.CONTROL, payload.remaining());
        if (KeepalivePing.matches(payload)) {
            return;
        }
        recipient.onActivity();
        Pong pong = new Pong(ByteBuffer.wrap(MessageSink.copyOf(payload)));
        if (waitingPongs == null) {
            deliver(pong);
            return;
        }
        if (waitingPongs.size() == MAX_WAITING_PONGS) {
            waitingPongs.remove();
        }
        waitingPongs.add(pong);
    }

    @Override
    public void onClose(CloseStatus status) {
        done = true;
        recipient.onReceived(MessageKind.CONTROL, status.toFrame().payload().remaining());
        recipient.onPeerClose(status);
    }

    private void begin(Opcode opcode) {
        text = opcode == Opcode.TEXT;
        messageSize = 0;
        Handler handler =
                text ? recipient.handlers().text() : recipient.handlers().binary();
        if (handler == null) {
            sink = new UnwantedSink(text ? new Utf8Validator() : null);
            return;
        }
        sink = switch (handler.form()) {
            case WHOLE -> new WholeSink(recipient, handler, text);
            case PARTS -> new PartSink(recipient, handler, text ? new Utf8Pieces() : null);
            case STREAM -> new StreamSink(handler, text);
        };
    }

    private void deliver(Pong pong) {
        Handler handler = recipient.handlers().pong();
        if (handler != null && recipient.isOpen()) {
            recipient.deliver(handler, pong, true);
        }
    }

    private void fail(ProtocolViolation violation) {
        done = true;
        dropMessage();
        recipient.onViolation(violation);
    }
}
