package dev.sidon.framing.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Percent-encoding as browsers read it: a {@code %} that starts no escape stands for itself. */
final class PercentCoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final String ALLOWED_MARKS = "-._~!$&'()*+,;=:@/?";

    private PercentCoding() {}

    static String decode(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] written = text.getBytes(UTF_8);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(written.length);
        for (int i = 0; i < written.length; i++) {
            if (isEscape(written, i)) {
                bytes.write((HexFormat.fromHexDigit(written[i + 1]) << 4) | HexFormat.fromHexDigit(written[i + 2]));
                i += 2;
            } else {
                bytes.write(written[i]);
            }
        }
        return bytes.toString(UTF_8);
    }

    /** For text with one character for each byte, in which some clients send raw UTF-8. */
    static String escapeHighBytes(String text) {
        if (text.chars().allMatch(c -> c < 0x80)) {
            return text;
        }
        StringBuilder escaped = new StringBuilder();
        text.chars().forEach(c -> append(escaped, (byte) c, c < 0x80));
        return escaped.toString();
    }

    /** Escapes what {@link java.net.URI} would refuse in a path or query. */
    static String escapeForUri(String text) {
        byte[] written = text.getBytes(UTF_8);
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < written.length; i++) {
            byte b = written[i];
            boolean allowed = b > 0 && (Character.isLetterOrDigit(b) || ALLOWED_MARKS.indexOf(b) >= 0);
            append(escaped, b, allowed || isEscape(written, i));
        }
        return escaped.toString();
    }

    private static void append(StringBuilder text, byte b, boolean asItIs) {
        if (asItIs) {
            text.append((char) b);
        } else {
            text.append('%').append(HEX.toHexDigits(b));
        }
    }

    private static boolean isEscape(byte[] text, int at) {
        return text[at] == '%'
                && at + 2 < text.length
                && HexFormat.isHexDigit(text[at + 1])
                && HexFormat.isHexDigit(text[at + 2]);
    }
}
