package dev.sidon.framing;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Masking (RFC 6455, section 5.3), which is its own inverse. Arrays and direct memory have a loop each, so that meeting
 * one kind never undoes the compiler's work on the other.
 */
final class Mask {
    /** The order of nearly every processor, so no word needs swapping. */
    private static final ByteOrder WORD_ORDER = ByteOrder.LITTLE_ENDIAN;

    private static final VarHandle ARRAY_WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, WORD_ORDER);

    private Mask() {}

    /** Masks a range in place, eight bytes at a time. Returns the key as it applies to the bytes that follow. */
    static int apply(ByteBuffer bytes, int from, int to, int key) {
        long wideKey = Integer.toUnsignedLong(Integer.reverseBytes(key)) * 0x1_0000_0001L;
        int words = (to - from) / Long.BYTES;
        if (bytes.hasArray()) {
            maskWords(bytes.array(), bytes.arrayOffset() + from, words, wideKey);
        } else {
            maskWords(bytes, from, words, wideKey);
        }
        for (int at = from + words * Long.BYTES; at < to; at++) {
            key = Integer.rotateLeft(key, Byte.SIZE);
            bytes.put(at, (byte) (bytes.get(at) ^ key));
        }
        return key;
    }

    private static void maskWords(byte[] array, int from, int words, long key) {
        for (int at = from, end = from + words * Long.BYTES; at < end; at += Long.BYTES) {
            ARRAY_WORDS.set(array, at, (long) ARRAY_WORDS.get(array, at) ^ key);
        }
    }

    private static void maskWords(ByteBuffer direct, int from, int words, long key) {
        ByteOrder order = direct.order();
        direct.order(WORD_ORDER);
        for (int at = from, end = from + words * Long.BYTES; at < end; at += Long.BYTES) {
            direct.putLong(at, direct.getLong(at) ^ key);
        }
        direct.order(order);
    }
}
