package dev.sidon.framing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Decodes one text piece by piece. A character that is cut goes with the piece that ends it. Not thread-safe. */
public final class Utf8Pieces {
    private final Utf8Validator validator = new Utf8Validator();
    private byte[] cutCharacter = {};

    public String decode(ByteBuffer piece, boolean last) throws ProtocolViolation {
        validator.check(piece, last);
        byte[] bytes = Arrays.copyOf(cutCharacter, cutCharacter.length + piece.remaining());
        piece.get(bytes, cutCharacter.length, piece.remaining());
        int whole = bytes.length - validator.unfinishedBytes();
        cutCharacter = Arrays.copyOfRange(bytes, whole, bytes.length);
        return new String(bytes, 0, whole, UTF_8);
    }
}
