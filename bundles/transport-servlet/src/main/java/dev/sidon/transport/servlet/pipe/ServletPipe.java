package dev.sidon.transport.servlet.pipe;

import dev.sidon.transport.Completion;
import dev.sidon.transport.Outgoing;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.Receiver;
import jakarta.servlet.http.WebConnection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A pipe over the non-blocking streams of an upgraded connection. Thread-safe. */
final class ServletPipe implements Pipe {
    private static final System.Logger LOG = System.getLogger(ServletPipe.class.getName());

    /** How long a finished pipe's peer must be silent before the connection is closed. */
    private static final Duration QUIET_TIME = Duration.ofMillis(100);

    private final WebConnection connection;
    private final Ends ends;
    private final PipeThreads threads;
    private final Runnable afterClose;
    private final Inflow inflow;
    private final Outflow outflow;
    private final AtomicBoolean closed = new AtomicBoolean();

    private ServletPipe(WebConnection connection, Ends ends, PipeThreads threads, Runnable afterClose)
            throws IOException {
        this.connection = connection;
        this.ends = ends;
        this.threads = threads;
        this.afterClose = afterClose;
        Resumption resumption = Resumption.suiting(connection, threads);
        this.inflow = new Inflow(connection.getInputStream(), resumption, this::fail);
        this.outflow = new Outflow(connection.getOutputStream(), resumption, inflow::onCallback, this::fail);
    }

    static ServletPipe over(WebConnection connection, Ends ends, PipeThreads threads, Runnable afterClose) {
        try {
            ServletPipe pipe = new ServletPipe(connection, ends, threads, afterClose);
            connection.getOutputStream().setWriteListener(pipe.outflow);
            connection.getInputStream().setReadListener(pipe.inflow);
            return pipe;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void start(Receiver receiver) {
        inflow.start(receiver);
    }

    @Override
    public void pause() {
        inflow.pause();
    }

    @Override
    public void resume() {
        inflow.resume();
    }

    @Override
    public void write(Outgoing bytes) {
        ByteBuffer copy = ByteBuffer.allocate(bytes.size());
        bytes.copyTo(copy);
        outflow.add(copy.array());
    }

    @Override
    public void share(byte[] bytes) {
        outflow.add(bytes);
    }

    @Override
    public boolean flush() {
        return outflow.backlog() == 0 && !closed.get();
    }

    @Override
    public void whenSent(Completion completion) {
        outflow.whenSent(completion);
    }

    @Override
    public long backlog() {
        return outflow.backlog();
    }

    @Override
    public long sent() {
        return outflow.sent();
    }

    @Override
    public void finish() {
        outflow.refuseMore();
        outflow.whenSent(failure -> closeWhenQuiet());
    }

    /**
     * The Servlet API cannot end one direction alone. Closing while the peer still sends would reset the connection,
     * and the peer could lose our last bytes.
     */
    private void closeWhenQuiet() {
        if (closed.get() || inflow.hasEnded()) {
            close();
            return;
        }
        long reads = inflow.reads();
        var unused = threads.schedule(QUIET_TIME, () -> {
            if (inflow.reads() == reads) {
                close();
            } else {
                closeWhenQuiet();
            }
        });
    }

    @Override
    public void close() {
        fail(null);
    }

    /** Closes, with null for no failure. */
    void fail(@Nullable IOException failure) {
        if (closed.getAndSet(true)) {
            return;
        }
        outflow.close(failure != null ? failure : new ClosedChannelException());
        inflow.close(failure);
        try {
            connection.close();
        } catch (Exception e) {
            LOG.log(Level.DEBUG, "The servlet container could not close a connection", e);
        }
        afterClose.run();
    }

    /** The container makes one callback at a time, so a blocked reader would keep its own writes from completing. */
    @Override
    public boolean toleratesBlocking() {
        return false;
    }

    @Override
    public boolean isLoopThread() {
        return Inflow.isDelivering();
    }

    @Override
    public boolean isSecure() {
        return ends.secure();
    }

    @Override
    public InetSocketAddress localAddress() {
        return ends.local();
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return ends.remote();
    }
}
