package dev.sidon.extensions;

import dev.sidon.extensions.DeflateParameters.Direction;
import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameCodec;
import dev.sidon.framing.extension.FrameExtension;
import dev.sidon.framing.extension.ProtocolViolation;
import java.util.List;
import java.util.Optional;

/** Compression of messages (RFC 7692), for client and server. Thread-safe. */
public final class PerMessageDeflate implements FrameExtension, AutoCloseable {
    public static final String NAME = "permessage-deflate";

    private final boolean keepsContext;
    private final ZlibPool pool = new ZlibPool();

    private PerMessageDeflate(boolean keepsContext) {
        this.keepsContext = keepsContext;
    }

    /** Keeps no context between the messages that it sends, and as a server asks the same of clients. */
    public static PerMessageDeflate shared() {
        return new PerMessageDeflate(false);
    }

    /** Keeps context where the peer allows it: smaller messages, for about 300 KiB a connection. */
    public static PerMessageDeflate dedicated() {
        return new PerMessageDeflate(true);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int reservedBits() {
        return Frame.RSV1;
    }

    @Override
    public Optional<Agreement> accept(List<ExtensionParameter> offer) {
        DeflateParameters asked;
        try {
            asked = DeflateParameters.parseOffer(offer);
        } catch (ProtocolViolation invalid) {
            return Optional.empty(); // section 5: a server declines an invalid offer
        }
        Direction server = asked.server().forgettingIf(!keepsContext);
        // Our inflater takes any window, so the client's needs no limit.
        Direction client = Direction.UNLIMITED.forgettingIf(asked.client().forgets() || !keepsContext);
        return Optional.of(
                new Agreement(new DeflateParameters(server, client).toList(), new DeflateCodec(server, client, pool)));
    }

    @Override
    public FrameCodec confirm(List<ExtensionParameter> offer, List<ExtensionParameter> answer)
            throws ProtocolViolation {
        DeflateParameters asked = DeflateParameters.parseOffer(offer);
        DeflateParameters agreed = DeflateParameters.parseAnswer(answer);
        if (asked.server().forgets() && !agreed.server().forgets()) {
            throw ProtocolViolation.malformed("the server ignored server_no_context_takeover");
        }
        // Jetty leaves the parameter out. That does no harm, as our inflater takes any window.
        if (agreed.server().namesWindow()
                && agreed.server().windowBits() > asked.server().windowBits()) {
            throw ProtocolViolation.malformed("the server exceeded server_max_window_bits");
        }
        if (agreed.client().namesWindow() && !asked.client().namesWindow()) {
            throw ProtocolViolation.malformed("the server set client_max_window_bits, which was not offered");
        }
        Direction client = agreed.client().within(asked.client()).forgettingIf(!keepsContext);
        return new DeflateCodec(client, agreed.server(), pool);
    }

    /** Frees the pooled native memory. Connections that are still open keep working. */
    @Override
    public void close() {
        pool.close();
    }
}
