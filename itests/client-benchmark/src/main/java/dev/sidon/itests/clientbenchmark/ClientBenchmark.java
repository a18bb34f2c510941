package dev.sidon.itests.clientbenchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs every client under every workload against one server, and prints a table. See docs/performance.md. */
public final class ClientBenchmark {
    private record Result(long perSecond, long perCpuSecond) {}

    private ClientBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Process server = java(EchoServer.class);
        try {
            String uri = firstLine(server);
            for (Workload workload : Workload.values()) {
                trial(uri, Contender.JDK, workload, Trial.Sender.HANDLER); // warms the server up
            }
            System.out.println("| workload | sender | Sidon | JDK | Tyrus | Jetty | Sidon / best other |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (Workload workload : Workload.values()) {
                for (Trial.Sender sender : Trial.Sender.values()) {
                    System.out.println(row(uri, workload, sender));
                }
            }
            System.out.println("Messages a second, and in brackets for each second of the client's CPU.");
        } finally {
            server.destroyForcibly();
        }
    }

    private static String row(String uri, Workload workload, Trial.Sender sender)
            throws IOException, InterruptedException {
        StringBuilder row = new StringBuilder("| " + workload + " | " + sender + " |");
        List<Result> results = new ArrayList<>();
        for (Contender contender : Contender.values()) {
            Result result = trial(uri, contender, workload, sender);
            results.add(result);
            row.append(String.format(Locale.ROOT, " %,d (%,d) |", result.perSecond(), result.perCpuSecond()));
        }
        Result sidon = results.remove(0);
        double best = results.stream().mapToLong(Result::perSecond).max().orElseThrow();
        double leanest = results.stream().mapToLong(Result::perCpuSecond).max().orElseThrow();
        return row
                + String.format(
                        Locale.ROOT, " %.2f (%.2f) |", sidon.perSecond() / best, sidon.perCpuSecond() / leanest);
    }

    private static Result trial(String uri, Contender contender, Workload workload, Trial.Sender sender)
            throws IOException, InterruptedException {
        Process trial = java(Trial.class, uri, contender.name(), workload.name(), sender.name());
        String[] figures = firstLine(trial).split(" ", -1);
        trial.waitFor();
        return new Result(Long.parseLong(figures[0]), Long.parseLong(figures[1]));
    }

    private static String firstLine(Process process) throws IOException {
        String line = process.inputReader(UTF_8).readLine();
        if (line == null) {
            throw new IOException("A JVM of the benchmark ended with no result; its errors are above");
        }
        return line;
    }

    private static Process java(Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xms512m", "-Xmx512m", "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }
}
