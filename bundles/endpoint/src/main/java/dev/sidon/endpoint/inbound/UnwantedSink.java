package dev.sidon.endpoint.inbound;

import dev.sidon.framing.Utf8Validator;
import dev.sidon.framing.extension.ProtocolViolation;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Drops a message that has no handler. Text must be valid all the same. */
record UnwantedSink(@Nullable Utf8Validator validator) implements MessageSink {
    @Override
    public void accept(ByteBuffer piece, boolean last) throws ProtocolViolation {
        if (validator != null) {
            validator.check(piece, last);
        }
    }
}
