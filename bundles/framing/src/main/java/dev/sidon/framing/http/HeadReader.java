package dev.sidon.framing.http;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the lines of one HTTP head from input that is cut anywhere. Not thread-safe. */
public final class HeadReader {
    /** Lines cost more memory than their bytes, so they have a limit of their own. */
    private static final int MAX_LINES = 256;

    private final int maxSize;
    private final List<String> lines = new ArrayList<>();
    private final StringBuilder line = new StringBuilder();
    private int size;

    public HeadReader(int maxSize) {
        this.maxSize = maxSize;
    }

    /** Returns the lines once the head is whole, and leaves what follows it in the input. */
    public @Nullable List<String> read(ByteBuffer input) throws BadHandshake {
        while (input.hasRemaining()) {
            if (++size > maxSize) {
                throw new BadHandshake(431, "the handshake is larger than " + maxSize + " bytes");
            }
            char next = (char) (input.get() & 0xFF);
            if (next != '\n') {
                append(next);
            } else if (endLine()) {
                return lines;
            }
        }
        return null;
    }

    private void append(char next) throws BadHandshake {
        if (lines.isEmpty() && line.isEmpty() && next != '\r' && !Syntax.isTokenCharacter(next)) {
            throw new BadHandshake("this is not HTTP; does one side use wss and the other ws?");
        }
        line.append(next);
    }

    /** Returns whether the head has ended. A bare LF and blank lines before the head pass (RFC 9112, section 2.2). */
    private boolean endLine() throws BadHandshake {
        int length = !line.isEmpty() && line.charAt(line.length() - 1) == '\r' ? line.length() - 1 : line.length();
        if (length > 0) {
            lines.add(line.substring(0, length));
        }
        if (lines.size() > MAX_LINES) {
            throw new BadHandshake(431, "the handshake has more than " + MAX_LINES + " lines");
        }
        line.setLength(0);
        return length == 0 && !lines.isEmpty();
    }
}
