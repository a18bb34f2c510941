package dev.sidon.framing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;

/** A close code and its reason (RFC 6455, section 7.4). A reason too long for a frame is cut between characters. */
public record CloseStatus(int code, String reason) {
    public static final int GOING_AWAY = 1001;
    public static final int NO_CODE = 1005;
    public static final int ABNORMAL = 1006;
    public static final int POLICY_VIOLATION = 1008;
    public static final int INTERNAL_ERROR = 1011;
    public static final int SERVICE_RESTART = 1012;
    public static final int TRY_AGAIN_LATER = 1013;

    private static final int MAX_REASON_BYTES = FrameWriter.MAX_CONTROL_PAYLOAD - Short.BYTES;

    public CloseStatus {
        ByteBuffer fitting = ByteBuffer.allocate(MAX_REASON_BYTES);
        UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE).encode(CharBuffer.wrap(reason), fitting, true);
        reason = new String(fitting.array(), 0, fitting.position(), UTF_8);
    }

    public static CloseStatus of(ProtocolViolation violation) {
        return new CloseStatus(violation.closeCode(), String.valueOf(violation.getMessage()));
    }

    static CloseStatus parse(ByteBuffer payload) throws ProtocolViolation {
        if (!payload.hasRemaining()) {
            return new CloseStatus(NO_CODE, "");
        }
        if (payload.remaining() < Short.BYTES) {
            throw ProtocolViolation.malformed("a close code takes two bytes");
        }
        int code = Short.toUnsignedInt(payload.getShort());
        if (!mayBeSent(code)) {
            throw ProtocolViolation.malformed("close code " + code + " must not be sent");
        }
        return new CloseStatus(code, Utf8.decode(payload));
    }

    /** A code that must not be sent, such as {@link #NO_CODE}, gives a frame with no payload. */
    public Frame toFrame() {
        ByteBuffer payload = ByteBuffer.allocate(FrameWriter.MAX_CONTROL_PAYLOAD);
        if (mayBeSent(code)) {
            payload.putShort((short) code).put(reason.getBytes(UTF_8));
        }
        return Frame.whole(Opcode.CLOSE, payload.flip());
    }

    /** 1012 to 1014 joined the IANA registry after the RFC. */
    private static boolean mayBeSent(int code) {
        return (code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1014) || (code >= 3000 && code <= 4999);
    }
}
