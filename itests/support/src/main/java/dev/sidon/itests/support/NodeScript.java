package dev.sidon.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** A running Node script that can {@code require('ws')}. Tests talk to it in lines; its errors go to theirs. */
public final class NodeScript implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 30;

    private final Process process;
    /** What the script printed, and then one empty element for the end. */
    private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

    private NodeScript(Process process) {
        this.process = process;
    }

    /**
     * Starts the script, or skips the calling test if Node or {@code ws} is missing.
     *
     * @param arguments the script finds them in {@code process.argv.slice(1)}
     */
    public static NodeScript start(String source, Object... arguments) throws IOException {
        Path node = Programs.require("node", "nodejs");
        Path modules = Path.of(System.getProperty("sidon.root"), "itests", "support", "node", "node_modules");
        Assumptions.assumeTrue(
                Files.isDirectory(modules.resolve("ws")),
                "Node's ws is not installed: run npm ci --prefix itests/support/node");

        List<String> command = new ArrayList<>(List.of(node.toString(), "--eval", source, "--"));
        for (Object argument : arguments) {
            command.add(argument.toString());
        }
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("NODE_PATH", modules.toString());
        NodeScript script = new NodeScript(builder.start());
        Thread reader = new Thread(script::collectLines, "node-output");
        reader.setDaemon(true);
        reader.start();
        return script;
    }

    /** Runs a script to its end and returns what it printed. Fails unless it exits with 0. */
    public static List<String> run(String source, Object... arguments) throws IOException, InterruptedException {
        try (NodeScript script = start(source, arguments)) {
            List<String> printed = new ArrayList<>();
            for (Optional<String> line = script.take(); line.isPresent(); line = script.take()) {
                printed.add(line.get());
            }
            int status = script.process.waitFor();
            if (status != 0) {
                throw new AssertionError("Node exited with " + status + " after printing " + printed);
            }
            return printed;
        }
    }

    /** Waits for the next line that the script prints. */
    public String nextLine() throws InterruptedException {
        return take().orElseThrow(() -> new AssertionError("Node ended without printing another line"));
    }

    /** Writes a line to the script's standard input. */
    public void send(String line) throws IOException {
        Writer input = process.outputWriter(UTF_8);
        input.write(line + "\n");
        input.flush();
    }

    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    private Optional<String> take() throws InterruptedException {
        return Optional.ofNullable(lines.poll(PATIENCE_SECONDS, TimeUnit.SECONDS))
                .orElseThrow(() -> new AssertionError("Node printed nothing for " + PATIENCE_SECONDS + " s"));
    }

    private void collectLines() {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            output.lines().map(Optional::of).forEach(lines::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            lines.add(Optional.empty());
        }
    }
}
