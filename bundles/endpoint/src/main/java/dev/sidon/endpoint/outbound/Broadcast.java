package dev.sidon.endpoint.outbound;

import dev.sidon.framing.extension.Frame;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One message on its way to many sessions, encoded once for each way of encoding it. Not thread-safe. */
public final class Broadcast {
    private final Frame frame;
    private final Object audience;
    private final Map<Object, byte[]> encodings = new HashMap<>(2);
    private @Nullable Object lastKey;
    private byte[] lastEncoding = {};

    /** Takes a {@link String} or a {@link java.nio.ByteBuffer}, and an object that stands for those who get it. */
    public Broadcast(Object message, Object audience) {
        this.audience = audience;
        this.frame = Frames.whole(message);
    }

    Object audience() {
        return audience;
    }

    Frame frame() {
        return frame;
    }

    @SuppressWarnings("ReferenceEquality") // a shortcut for the usual case, in which all sessions have the same key
    byte[] encoded(Object key, Function<Frame, byte[]> encoder) {
        if (key != lastKey) {
            lastEncoding = encodings.computeIfAbsent(key, unused -> encoder.apply(frame));
            lastKey = key;
        }
        return lastEncoding;
    }
}
