package dev.sidon.endpoint.engine;

import dev.sidon.endpoint.threads.Workers;
import dev.sidon.transport.threads.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The workers and the clock of one engine, or of several. They start on demand and end when idle. Thread-safe. */
public final class EngineThreads {
    private final Workers workers;
    private final ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(
            1, new DaemonThreads("sidon-clock"), new ThreadPoolExecutor.DiscardPolicy());

    public EngineThreads(Duration idleTime) {
        workers = new Workers(idleTime);
        clock.setRemoveOnCancelPolicy(true);
        clock.setKeepAliveTime(idleTime.toMillis(), TimeUnit.MILLISECONDS);
        clock.allowCoreThreadTimeOut(true);
    }

    public Executor workers() {
        return workers;
    }

    public void close() {
        clock.shutdownNow();
        workers.close();
    }

    Future<?> schedule(Duration delay, Runnable task) {
        return clock.schedule(task, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
    }
}
