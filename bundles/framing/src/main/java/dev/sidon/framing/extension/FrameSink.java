package dev.sidon.framing.extension;

/** The next step for incoming frames. It is done with the payload when it returns. */
@FunctionalInterface
public interface FrameSink {
    void accept(Frame frame) throws ProtocolViolation;
}
