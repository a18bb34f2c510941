package dev.sidon.client.wire;

import dev.sidon.client.http.HandshakeException;
import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.RequestHead;
import dev.sidon.framing.http.ResponseHead;
import dev.sidon.transport.Pipe;
import java.net.URI;
import java.nio.ByteBuffer;

/**
 * What a server or proxy answered.
 *
 * @param pipe paused if the response hands the connection over, else closed
 * @param leftover what followed the head of such a response in the same packet
 * @param body the start of any other response's body
 */
public record Response(URI uri, RequestHead request, ResponseHead head, Pipe pipe, ByteBuffer leftover, String body) {
    public int status() {
        return head.status();
    }

    public Headers headers() {
        return head.headers();
    }

    public HandshakeException failure(HandshakeException.Reason reason, String explanation) {
        String line = (status() + " " + head.phrase()).strip();
        String message = HandshakeLog.withoutQuery(uri.toString()) + " answered " + line + ": " + explanation;
        return new HandshakeException(message, reason, uri, status(), headers().toMap(), body);
    }
}
