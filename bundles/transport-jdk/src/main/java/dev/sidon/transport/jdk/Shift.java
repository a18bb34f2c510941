package dev.sidon.transport.jdk;

import java.nio.ByteBuffer;

/** The direct buffers of one thread's time on a loop. Every pipe that it serves uses them in turn. */
record Shift(ByteBuffer input, ByteBuffer output) {}
