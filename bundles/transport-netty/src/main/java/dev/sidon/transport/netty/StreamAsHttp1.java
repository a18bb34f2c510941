package dev.sidon.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes an HTTP/2 stream look like an HTTP/1.1 connection, as a proxy does (RFC 8441, section 5). So the server has one
 * handshake, with one set of checks and limits. The loop's own.
 */
@SuppressWarnings("FutureReturnValueIgnored") // the caller's promise carries the outcome
final class StreamAsHttp1 extends ChannelDuplexHandler {
    private static final String END_OF_HEAD = "\r\n\r\n";

    /** HTTP/2 has no key, as no cache can mistake its streams. */
    private static final String UPGRADE =
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";

    private static final Set<String> HTTP1_ONLY = Set.of(
            "host",
            "connection",
            "keep-alive",
            "proxy-connection",
            "transfer-encoding",
            "upgrade",
            "sec-websocket-key",
            "sec-websocket-accept");

    private boolean requested;
    private @Nullable StringBuilder responseHead = new StringBuilder();

    @Override
    public void channelRead(ChannelHandlerContext context, Object frame) {
        boolean last = false;
        if (frame instanceof Http2DataFrame data) {
            last = data.isEndStream();
            context.fireChannelRead(data.content());
        } else if (frame instanceof Http2HeadersFrame head) {
            last = head.isEndStream();
            if (!requested) {
                requested = true;
                context.fireChannelRead(
                        Unpooled.wrappedBuffer(request(head.headers()).getBytes(ISO_8859_1)));
            }
        } else {
            ReferenceCountUtil.release(frame);
        }
        if (last) {
            context.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof Http2ResetFrame) { // a stream that is not being read would otherwise never notice
            context.fireExceptionCaught(new IOException("the peer reset the stream"));
        }
        ReferenceCountUtil.release(event);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (!(message instanceof ByteBuf bytes)) {
            context.write(responseHead == null ? message : new DefaultHttp2ResetFrame(Http2Error.CANCEL), promise);
            return;
        }
        while (responseHead != null && bytes.isReadable()) {
            responseHead.append((char) bytes.readUnsignedByte());
            if (responseHead.indexOf(END_OF_HEAD, responseHead.length() - END_OF_HEAD.length()) >= 0) {
                context.write(new DefaultHttp2HeadersFrame(response(responseHead.toString())));
                responseHead = null;
            }
        }
        if (bytes.isReadable()) {
            context.write(new DefaultHttp2DataFrame(bytes), promise);
        } else {
            bytes.release();
            promise.trySuccess();
        }
    }

    private static String request(Http2Headers headers) {
        boolean websocket = headers.contains(":method", "CONNECT") && headers.contains(":protocol", "websocket", true);
        CharSequence host = headers.authority() != null ? headers.authority() : headers.get("host");
        StringBuilder head = new StringBuilder(websocket ? "GET" : oneLine(headers.method()));
        head.append(' ')
                .append(oneLine(headers.path()))
                .append(" HTTP/1.1\r\nHost: ")
                .append(oneLine(host))
                .append("\r\n");
        for (Map.Entry<CharSequence, CharSequence> field : headers) {
            String name = field.getKey().toString();
            if (!name.startsWith(":") && !name.equals("cookie") && !HTTP1_ONLY.contains(name)) {
                head.append(oneLine(name))
                        .append(": ")
                        .append(oneLine(field.getValue()))
                        .append("\r\n");
            }
        }
        if (headers.contains("cookie")) { // HTTP/2 sends each cookie apart
            head.append("Cookie: ")
                    .append(oneLine(String.join("; ", headers.getAll("cookie"))))
                    .append("\r\n");
        }
        return head.append(websocket ? UPGRADE : "").append("\r\n").toString();
    }

    /** A line break would forge a header. The control character in its place gets the request refused. */
    private static String oneLine(@Nullable CharSequence text) {
        return text == null ? "" : text.toString().replace('\r', '\0').replace('\n', '\0');
    }

    private static Http2Headers response(String head) {
        List<String> lines = head.strip().lines().toList();
        String status = lines.get(0).split(" ", -1)[1];
        Http2Headers headers = new DefaultHttp2Headers().status(status.equals("101") ? "200" : status);
        for (String line : lines.subList(1, lines.size())) {
            String name = line.substring(0, line.indexOf(':')).toLowerCase(Locale.ROOT);
            if (!HTTP1_ONLY.contains(name)) {
                headers.add(name, line.substring(name.length() + 1).strip());
            }
        }
        return headers;
    }
}
