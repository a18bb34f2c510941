import org.jspecify.annotations.NullMarked;

/** Pipes over Netty, with native sockets, native TLS and HTTP/2. */
@NullMarked
module dev.sidon.transport.netty {
    requires static io.netty.transport.classes.epoll;
    requires static io.netty.transport.classes.io_uring;
    requires static io.netty.transport.classes.kqueue;
    requires static org.jspecify;
    requires transitive dev.sidon.transport;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.codec.http;
    requires io.netty.codec.http2;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;

    exports dev.sidon.transport.netty;

    provides dev.sidon.transport.Transport with
            dev.sidon.transport.netty.NettyTransport;
}
