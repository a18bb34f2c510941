package dev.sidon.framing.extension;

import java.io.IOException;

/** The peer broke a rule or a limit. The connection is closed with {@link #closeCode} and the message as reason. */
public final class ProtocolViolation extends IOException {
    private static final long serialVersionUID = 1L;

    private final int closeCode;

    private ProtocolViolation(int closeCode, String rule) {
        super(rule);
        this.closeCode = closeCode;
    }

    /** Closes with 1002. */
    public static ProtocolViolation malformed(String rule) {
        return new ProtocolViolation(1002, rule);
    }

    /** Closes with 1007. */
    public static ProtocolViolation badPayload(String rule) {
        return new ProtocolViolation(1007, rule);
    }

    /** Closes with 1008. */
    public static ProtocolViolation againstPolicy(String rule) {
        return new ProtocolViolation(1008, rule);
    }

    /** Closes with 1009. */
    public static ProtocolViolation tooBig(String limit) {
        return new ProtocolViolation(1009, limit);
    }

    public int closeCode() {
        return closeCode;
    }
}
