package dev.sidon.client;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.function.IntSupplier;

/** Unpredictable masking keys (RFC 6455, section 10.3). They are drawn many at a time, as each draw is costly. */
final class MaskingKeys implements IntSupplier {
    private static final int KEYS_PER_DRAW = 256;

    private final SecureRandom random = new SecureRandom();
    private final ByteBuffer keys =
            ByteBuffer.allocate(KEYS_PER_DRAW * Integer.BYTES).limit(0);

    @Override
    @SuppressWarnings("ByteBufferBackingArray") // the buffer is ours, and whole
    public synchronized int getAsInt() {
        if (!keys.hasRemaining()) {
            random.nextBytes(keys.clear().array());
        }
        return keys.getInt();
    }
}
