package dev.sidon.endpoint.coding;

import jakarta.websocket.Decoder;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Encoder;
import jakarta.websocket.EndpointConfig;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An endpoint's encoder and decoder classes, checked, in their configured order. */
public record CoderTypes(List<Entry> encoders, List<Entry> decoders) {
    private static final List<Class<?>> ENCODER_KINDS =
            List.of(Encoder.Text.class, Encoder.TextStream.class, Encoder.Binary.class, Encoder.BinaryStream.class);
    private static final List<Class<?>> DECODER_KINDS =
            List.of(Decoder.Text.class, Decoder.TextStream.class, Decoder.Binary.class, Decoder.BinaryStream.class);

    /** A coder class, one of the eight interfaces that it implements, and the type that it codes with that. */
    public record Entry(Class<?> coder, Class<?> kind, Class<?> coded) {
        boolean decodes(Class<?> target, boolean text) {
            boolean readsText = kind == Decoder.Text.class || kind == Decoder.TextStream.class;
            return readsText == text && Primitives.boxed(target).isAssignableFrom(coded);
        }
    }

    public static CoderTypes of(EndpointConfig config) throws DeploymentException {
        return new CoderTypes(
                check(config.getEncoders(), ENCODER_KINDS, "Encoder"),
                check(config.getDecoders(), DECODER_KINDS, "Decoder"));
    }

    public boolean decodes(Class<?> target, boolean text) {
        return decoders.stream().anyMatch(each -> each.decodes(target, text));
    }

    /** Whether any value of a declared type could be sent. */
    public boolean mayEncode(Class<?> type) {
        Stream<Class<?>> builtIn = Stream.of(String.class, ByteBuffer.class, byte[].class, Integer.class);
        return Primitives.includes(type)
                || Stream.concat(builtIn, encoders.stream().map(Entry::coded))
                        .anyMatch(each -> each.isAssignableFrom(type) || type.isAssignableFrom(each))
                || (type.isInterface() && !encoders.isEmpty());
    }

    private static List<Entry> check(@Nullable List<? extends Class<?>> coders, List<Class<?>> kinds, String family)
            throws DeploymentException {
        List<Entry> entries = new ArrayList<>();
        for (Class<?> coder : coders == null ? List.<Class<?>>of() : coders) {
            List<Class<?>> implemented =
                    kinds.stream().filter(kind -> kind.isAssignableFrom(coder)).toList();
            if (implemented.isEmpty()) {
                throw new DeploymentException(
                        coder.getName() + " must implement " + family + ".Text, .TextStream, .Binary or .BinaryStream");
            }
            Access.constructorOf(coder);
            implemented.forEach(kind -> entries.add(new Entry(coder, kind, Generics.argumentOf(coder, kind))));
        }
        return List.copyOf(entries);
    }
}
