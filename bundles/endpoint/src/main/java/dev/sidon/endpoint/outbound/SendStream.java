package dev.sidon.endpoint.outbound;

import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;

/** One message, sent in frames as it is written. Closing it ends the message. Not thread-safe. */
final class SendStream extends OutputStream {
    private static final int FRAME_SIZE = 16 * 1024;

    private final BasicRemote remote;
    private final Opcode opcode;
    private final ByteBuffer unsent = ByteBuffer.allocate(FRAME_SIZE);
    private boolean used;
    private boolean closing;
    private boolean closed;

    SendStream(BasicRemote remote, Opcode opcode) {
        this.remote = remote;
        this.opcode = opcode;
    }

    @Override
    public void write(int b) throws IOException {
        makeRoom();
        unsent.put((byte) b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        markUsed();
        for (int done = 0; done < length; ) {
            makeRoom();
            int count = Math.min(length - done, unsent.remaining());
            unsent.put(bytes, offset + done, count);
            done += count;
        }
    }

    @Override
    public void flush() throws IOException {
        if (!closing && !closed && unsent.position() > 0) {
            send(false);
        }
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            if (used) {
                send(true);
            }
        }
    }

    void ignoreFlushes() {
        closing = true;
    }

    /** Any write makes a message, even one of no bytes. */
    void markUsed() throws IOException {
        if (closed) {
            throw new IOException("the message has ended; get a new stream or writer for the next");
        }
        used = true;
    }

    private void makeRoom() throws IOException {
        markUsed();
        if (!unsent.hasRemaining()) {
            send(false);
        }
    }

    private void send(boolean last) throws IOException {
        remote.send(new Frame(opcode, 0, unsent.duplicate().flip(), last), this);
        unsent.clear();
    }
}
