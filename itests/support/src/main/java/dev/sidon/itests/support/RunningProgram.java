package dev.sidon.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A child process whose output, errors included, a test can wait for. A failure quotes all of it. */
public final class RunningProgram implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(100);

    private final Process process;
    private final StringBuilder output = new StringBuilder();
    private boolean ended;

    private RunningProgram(Process process) {
        this.process = process;
    }

    public static RunningProgram start(ProcessBuilder command) throws IOException {
        RunningProgram program =
                new RunningProgram(command.redirectErrorStream(true).start());
        Thread reader = new Thread(program::collectOutput, "program-output");
        reader.setDaemon(true);
        reader.start();
        return program;
    }

    /** Runs a program to its end and returns its output. Fails unless it exits with 0. */
    public static String run(ProcessBuilder command) throws IOException, InterruptedException {
        try (RunningProgram program = start(command)) {
            int status = program.awaitExit();
            if (status != 0) {
                throw program.failure(command.command() + " exited with " + status);
            }
            return program.output();
        }
    }

    /** Waits until the output has a match, and returns its last group, or all of it if there is none. */
    public synchronized String awaitOutput(String regex) throws InterruptedException {
        Pattern pattern = Pattern.compile(regex);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            Matcher match = pattern.matcher(output);
            if (match.find()) {
                return match.group(match.groupCount());
            }
            if (ended || !awaitNews(deadline)) {
                throw failure("Nothing matches " + regex);
            }
        }
    }

    /** Waits for the program and its output to end, and returns the exit status. */
    public synchronized int awaitExit() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!ended) {
            if (!awaitNews(deadline)) {
                throw failure("The program did not end");
            }
        }
        return process.waitFor();
    }

    public synchronized String output() {
        return output.toString();
    }

    /** Writes a line to the program's standard input. */
    public void type(String line) throws IOException {
        Writer input = process.outputWriter(UTF_8);
        input.write(line + "\n");
        input.flush();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Kills the program and whatever it started. */
    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.toHandle().destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    private boolean awaitNews(long deadline) throws InterruptedException {
        long left = deadline - System.nanoTime();
        TimeUnit.NANOSECONDS.timedWait(this, left);
        return left > 0;
    }

    private AssertionError failure(String problem) {
        return new AssertionError(problem + ". The output so far:\n" + output());
    }

    private void collectOutput() {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                publish(line + "\n", false);
            }
            publish("", true);
        } catch (IOException e) {
            publish(e + "\n", true);
        }
    }

    private synchronized void publish(String text, boolean last) {
        output.append(text);
        ended = last;
        notifyAll();
    }
}
