package dev.sidon.framing;

/** The bits of a frame's first two bytes (RFC 6455, section 5.2). */
final class Layout {
    static final int FIN = 0x80;
    static final int RESERVED = 0x70;
    static final int OPCODE = 0x0F;
    static final int CONTROL = 0x08;

    static final int MASKED = 0x80;
    static final int LENGTH = 0x7F;
    static final int MAX_SHORT_LENGTH = 125;
    static final int LENGTH_IN_16_BITS = 126;
    static final int LENGTH_IN_64_BITS = 127;

    private Layout() {}
}
