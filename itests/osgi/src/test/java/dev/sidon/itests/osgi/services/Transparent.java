package dev.sidon.itests.osgi.services;

import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameCodec;
import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.framing.extension.FrameSink;
import dev.sidon.framing.extension.ProtocolViolation;
import java.util.List;
import java.util.Optional;

/** An extension that changes nothing. */
public record Transparent(String name) implements FrameExtension, FrameCodec {
    @Override
    public int reservedBits() {
        return 0;
    }

    @Override
    public Optional<Agreement> accept(List<ExtensionParameter> offer) {
        return Optional.of(new Agreement(List.of(), this));
    }

    @Override
    public FrameCodec confirm(List<ExtensionParameter> offer, List<ExtensionParameter> answer) {
        return this;
    }

    @Override
    public void decode(Frame frame, FrameSink next) throws ProtocolViolation {
        next.accept(frame);
    }

    @Override
    public Frame encode(Frame frame) {
        return frame;
    }
}
