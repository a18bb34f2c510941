package dev.sidon.transport.netty;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.lang.System.Logger.Level;

/** Accepting fails at once while descriptors are used up, so this pauses it, and warns once for each such spell. */
final class AcceptFailures extends ChannelInboundHandlerAdapter {
    private static final System.Logger LOG = System.getLogger(AcceptFailures.class.getName());
    private static final int RETRY_MILLIS = 50;

    private boolean failing;

    @Override
    public void channelRead(ChannelHandlerContext context, Object accepted) {
        failing = false;
        context.fireChannelRead(accepted);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the loop
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!failing) {
            LOG.log(
                    Level.WARNING,
                    "Cannot accept on " + context.channel().localAddress() + ", and will keep trying: " + cause);
        }
        failing = true;
        context.channel().config().setAutoRead(false);
        context.executor().schedule(() -> context.channel().config().setAutoRead(true), RETRY_MILLIS, MILLISECONDS);
    }
}
