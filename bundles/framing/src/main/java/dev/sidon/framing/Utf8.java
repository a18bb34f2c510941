package dev.sidon.framing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;

/** Strict decoding of whole texts. */
public final class Utf8 {
    private static final char REPLACEMENT = '\uFFFD';

    private Utf8() {}

    /** Decodes the remaining bytes, and leaves the position. */
    public static String decode(ByteBuffer bytes) throws ProtocolViolation {
        // The JDK's lenient decoder is by far its fastest, and leaves a mark wherever the input was bad.
        String text = decodeLeniently(bytes);
        if (text.indexOf(REPLACEMENT) >= 0) {
            new Utf8Validator().check(bytes, true);
        }
        return text;
    }

    private static String decodeLeniently(ByteBuffer bytes) {
        if (bytes.hasArray()) {
            return new String(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), UTF_8);
        }
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(bytes.position(), copy);
        return new String(copy, UTF_8);
    }
}
