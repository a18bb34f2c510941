package dev.sidon.endpoint.outbound;

import java.io.IOException;
import java.io.Writer;

/** Text over a {@link SendStream}. The encoder alone would hide a write of no characters, which makes a message too. */
final class SendWriter extends Writer {
    private final Writer encoder;
    private final SendStream stream;

    SendWriter(Writer encoder, SendStream stream) {
        this.encoder = encoder;
        this.stream = stream;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        stream.markUsed();
        encoder.write(text, offset, length);
    }

    @Override
    public void flush() throws IOException {
        encoder.flush();
    }

    @Override
    public void close() throws IOException {
        stream.ignoreFlushes(); // the encoder flushes as it closes, which would cost an empty last frame
        encoder.close();
    }
}
