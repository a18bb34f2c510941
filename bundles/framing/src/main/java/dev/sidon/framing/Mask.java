package dev.sidon.framing;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Masking (RFC 6455, section 5.3), which is its own inverse. */
final class Mask {
    private Mask() {}

    /** Masks a range in place, eight bytes at a time. Returns the key as it applies to the bytes that follow. */
    static int apply(ByteBuffer bytes, int from, int to, int key) {
        ByteOrder order = bytes.order();
        // Little-endian is the order of nearly every processor, so no word needs swapping.
        bytes.order(ByteOrder.LITTLE_ENDIAN);
        long wideKey = Integer.toUnsignedLong(Integer.reverseBytes(key)) * 0x1_0000_0001L;
        int wordsEnd = to - (to - from) % Long.BYTES;
        for (int at = from; at < wordsEnd; at += Long.BYTES) {
            bytes.putLong(at, bytes.getLong(at) ^ wideKey);
        }
        bytes.order(order);
        for (int at = wordsEnd; at < to; at++) {
            key = Integer.rotateLeft(key, Byte.SIZE);
            bytes.put(at, (byte) (bytes.get(at) ^ key));
        }
        return key;
    }
}
