package dev.sidon.framing;

import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;

/** Checks a text piece by piece, and fails at the first byte that no valid text has (RFC 3629). Not thread-safe. */
public final class Utf8Validator {
    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    private static final int LOWEST_TRAIL = 0x80;
    private static final int HIGHEST_TRAIL = 0xBF;

    private int seen;
    private int missing;
    private int lowest = LOWEST_TRAIL;
    private int highest = HIGHEST_TRAIL;

    /** Checks the remaining bytes, and leaves the position. */
    public void check(ByteBuffer piece, boolean last) throws ProtocolViolation {
        int at = piece.position();
        int end = piece.limit();
        while (at < end) {
            if (missing > 0) {
                continueCharacter(piece.get(at++) & 0xFF);
            } else if (end - at >= Long.BYTES && (piece.getLong(at) & HIGH_BITS) == 0) {
                at += Long.BYTES;
            } else {
                startCharacter(piece.get(at++) & 0xFF);
            }
        }
        if (last && missing > 0) {
            throw invalid();
        }
    }

    /** How many of the last bytes checked belong to a character that is not whole yet. */
    int unfinishedBytes() {
        return missing > 0 ? seen : 0;
    }

    private void startCharacter(int lead) throws ProtocolViolation {
        if (lead < 0x80) {
            return;
        }
        if (lead < 0xC2 || lead > 0xF4) {
            throw invalid();
        }
        seen = 1;
        missing = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
        // These bounds on the second byte rule out overlong forms, surrogates and what lies past U+10FFFF.
        lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : LOWEST_TRAIL;
        highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : HIGHEST_TRAIL;
    }

    private void continueCharacter(int trail) throws ProtocolViolation {
        if (trail < lowest || trail > highest) {
            throw invalid();
        }
        seen++;
        missing--;
        lowest = LOWEST_TRAIL;
        highest = HIGHEST_TRAIL;
    }

    private static ProtocolViolation invalid() {
        return ProtocolViolation.badPayload("text must be valid UTF-8");
    }
}
