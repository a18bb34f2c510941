package dev.sidon.transport;

import java.nio.ByteBuffer;

/** Bytes that write themselves straight into a transport's buffer, which saves a copy. */
public interface Outgoing {
    int size();

    /** Puts exactly {@link #size} bytes at the position of a big-endian buffer that has room. Called at most once. */
    void copyTo(ByteBuffer target);

    /** The buffer's remaining bytes. Its position stays. */
    static Outgoing of(ByteBuffer bytes) {
        return new Outgoing() {
            @Override
            public int size() {
                return bytes.remaining();
            }

            @Override
            public void copyTo(ByteBuffer target) {
                target.put(bytes.duplicate());
            }
        };
    }
}
