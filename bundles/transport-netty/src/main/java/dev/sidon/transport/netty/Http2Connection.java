package dev.sidon.transport.netty;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sidon.transport.Pipe;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection that ALPN made HTTP/2. Each of its streams becomes a pipe (RFC 8441). The loop's own. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close reports through the pipeline
final class Http2Connection extends ChannelInboundHandlerAdapter {
    private static final int MAX_STREAMS = 100;
    private static final int STREAM_WINDOW = 128 * 1024;
    private static final int MAX_HEADERS_SIZE = 64 * 1024;
    private static final int MAX_RESETS = 200;
    private static final int RESET_WINDOW_SECONDS = 30;

    /** A browser opens a WebSocket over HTTP/2 only on a connection that it has already. */
    private static final int IDLE_SECONDS = 30;

    private final Channel socket;
    private final NettyPipe placeholder;
    private final Consumer<Pipe> acceptor;
    private int streams;
    private @Nullable Future<?> idleClose;

    private Http2Connection(Channel socket, NettyPipe placeholder, Consumer<Pipe> acceptor) {
        this.socket = socket;
        this.placeholder = placeholder;
        this.acceptor = acceptor;
    }

    /** The placeholder stays open until the first stream, so the server's handshake limits hold up to there. */
    static void install(ChannelHandlerContext after, NettyPipe placeholder, Consumer<Pipe> acceptor) {
        placeholder.mute();
        Http2Connection connection = new Http2Connection(after.channel(), placeholder, acceptor);
        Http2Settings settings = Http2Settings.defaultSettings()
                .maxConcurrentStreams(MAX_STREAMS)
                .initialWindowSize(STREAM_WINDOW)
                .maxHeaderListSize(MAX_HEADERS_SIZE)
                .connectProtocolEnabled(true);
        after.pipeline()
                .addAfter(
                        after.name(),
                        "frames",
                        Http2FrameCodecBuilder.forServer()
                                .initialSettings(settings)
                                .decoderEnforceMaxRstFramesPerWindow(MAX_RESETS, RESET_WINDOW_SECONDS)
                                .encoderEnforceMaxRstFramesPerWindow(MAX_RESETS, RESET_WINDOW_SECONDS)
                                .gracefulShutdownTimeoutMillis(0)
                                .build())
                .addAfter("frames", "streams", new Http2MultiplexHandler(new ChannelInitializer<Http2StreamChannel>() {
                    @Override
                    protected void initChannel(Http2StreamChannel stream) {
                        connection.open(stream);
                    }
                }))
                .addAfter("streams", "connection", connection);
        // Paused streams keep their share of this window, and Netty renews it only when half is used.
        after.channel().writeAndFlush(new DefaultHttp2WindowUpdateFrame(2 * MAX_STREAMS * STREAM_WINDOW));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object frame) {
        ReferenceCountUtil.release(frame); // settings, pings and goodbyes, which the codec has dealt with
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            context.close();
        }
        ReferenceCountUtil.release(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!(cause instanceof Http2Exception)) { // the codec answers those with a GOAWAY
            context.close();
        }
    }

    private void open(Http2StreamChannel stream) {
        placeholder.detach();
        streams++;
        if (idleClose != null) {
            idleClose.cancel(false);
        }
        stream.closeFuture().addListener(closed -> {
            if (--streams == 0 && socket.isActive()) {
                idleClose = socket.eventLoop().schedule(() -> socket.close(), IDLE_SECONDS, SECONDS);
            }
        });
        // A stream that is not read returns no window, which slows its sender and no other.
        stream.config().setAutoRead(false);
        stream.pipeline().addLast(new StreamAsHttp1());
        acceptor.accept(NettyPipe.overStream(stream));
    }
}
