package dev.sidon.framing.extension;

import java.util.List;
import java.util.Optional;

/**
 * A WebSocket extension (RFC 6455, section 9). Pass it to a builder, list it for {@link java.util.ServiceLoader}, or
 * register it as an OSGi service. One instance serves many connections at once.
 */
public interface FrameExtension {
    /** Its token in {@code Sec-WebSocket-Extensions}. */
    String name();

    /** The bits that it uses, of {@link Frame#RSV1} and the others. Two that claim one bit are never both agreed. */
    int reservedBits();

    /** On a server: answers a client's offer, or declines it, whereupon the client's next offer is tried. */
    Optional<Agreement> accept(List<ExtensionParameter> offer);

    /** On a client: the parameters to offer, given those in the endpoint's configuration. */
    default List<ExtensionParameter> offer(List<ExtensionParameter> configured) {
        return configured;
    }

    /** On a client: checks the server's answer to an offer. If it fits no offer, the handshake fails. */
    FrameCodec confirm(List<ExtensionParameter> offer, List<ExtensionParameter> answer) throws ProtocolViolation;

    /** A server's answer, and the codec that keeps to it. */
    record Agreement(List<ExtensionParameter> answer, FrameCodec codec) {}
}
