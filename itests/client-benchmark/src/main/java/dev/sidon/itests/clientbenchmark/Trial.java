package dev.sidon.itests.clientbenchmark;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;

/** One client under one workload, in a JVM of its own. It prints messages a second, and for each second of its CPU. */
public final class Trial {
    private static final int WARM_UP_MILLIS = 5000;
    private static final int SAMPLE_MILLIS = 1000;
    private static final int SAMPLES = 5;

    /** Who sends the next message when an echo has arrived. */
    enum Sender {
        HANDLER,
        THREAD
    }

    private final AtomicLong echoes = new AtomicLong();
    private final Semaphore room = new Semaphore(0);
    private volatile Runnable onEcho = room::release;

    private Trial() {}

    public static void main(String[] arguments) {
        try {
            Trial trial = new Trial();
            trial.start(
                    URI.create(arguments[0]),
                    Contender.valueOf(arguments[1]),
                    Workload.valueOf(arguments[2]),
                    Sender.valueOf(arguments[3]));
            System.out.println(trial.measure());
            System.exit(0);
        } catch (Exception e) {
            System.err.println(Arrays.toString(arguments) + " failed: " + e);
            System.exit(1);
        }
    }

    private void start(URI uri, Contender contender, Workload workload, Sender sender) throws Exception {
        Runnable send = workload.sender(contender.connect(uri, size -> {
            if (size != workload.size) {
                throw new IllegalStateException("an echo has " + size + " bytes");
            }
            echoes.incrementAndGet();
            onEcho.run();
        }));
        if (sender == Sender.HANDLER) {
            onEcho = send;
        }
        room.release(workload.window);
        new Thread(() -> {
                    while (true) {
                        room.acquireUninterruptibly();
                        send.run();
                    }
                })
                .start();
    }

    /** Gives the median of the samples. */
    private String measure() throws InterruptedException {
        OperatingSystemMXBean system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        Thread.sleep(WARM_UP_MILLIS);
        double[] rates = new double[SAMPLES];
        double[] cpuRates = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            long count = echoes.get();
            long time = System.nanoTime();
            long cpu = system.getProcessCpuTime();
            Thread.sleep(SAMPLE_MILLIS);
            count = echoes.get() - count;
            if (count == 0) {
                throw new IllegalStateException("no echo came for a whole sample");
            }
            rates[i] = count * 1e9 / (System.nanoTime() - time);
            cpuRates[i] = count * 1e9 / (system.getProcessCpuTime() - cpu);
        }
        Arrays.sort(rates);
        Arrays.sort(cpuRates);
        return Math.round(rates[SAMPLES / 2]) + " " + Math.round(cpuRates[SAMPLES / 2]);
    }
}
