package dev.sidon.examples.checksum;

import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameCodec;
import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.framing.extension.ProtocolViolation;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

/** The extension {@code x-crc32}: every message has the bit RSV2 set, and ends in its CRC-32. It has no parameters. */
@Component
public final class Checksum implements FrameExtension {
    @Override
    public String name() {
        return "x-crc32";
    }

    @Override
    public int reservedBits() {
        return Frame.RSV2;
    }

    @Override
    public Optional<Agreement> accept(List<ExtensionParameter> offer) {
        return offer.isEmpty() ? Optional.of(new Agreement(List.of(), new ChecksumCodec())) : Optional.empty();
    }

    @Override
    public FrameCodec confirm(List<ExtensionParameter> offer, List<ExtensionParameter> answer)
            throws ProtocolViolation {
        if (!answer.isEmpty()) {
            throw ProtocolViolation.malformed("x-crc32 has no parameters");
        }
        return new ChecksumCodec();
    }
}
