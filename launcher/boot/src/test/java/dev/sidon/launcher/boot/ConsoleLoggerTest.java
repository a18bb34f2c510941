package dev.sidon.launcher.boot;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ConsoleLoggerTest {
    private final ByteArrayOutputStream progress = new ByteArrayOutputStream();
    private final ByteArrayOutputStream problems = new ByteArrayOutputStream();
    private final System.Logger log = new ConsoleLogger(
            "test", INFO, new PrintStream(progress, true, UTF_8), new PrintStream(problems, true, UTF_8));

    @Test
    void progressAndProblemsGoToTheirOwnStreamsAndDetailToNeither() {
        log.log(DEBUG, "detail");
        log.log(INFO, "{0} listens", "Echo");
        log.log(ERROR, "it failed", new IOException("the cause"));
        assertThat(progress.toString(UTF_8)).matches("\\S+Z INFO Echo listens\\R");
        assertThat(problems.toString(UTF_8)).contains("ERROR it failed", "java.io.IOException: the cause");
    }

    @Test
    void aMessageWithNoValuesIsNoPattern() {
        log.log(INFO, "it's at /rooms/{room}");
        assertThat(progress.toString(UTF_8)).contains("it's at /rooms/{room}");
    }

    @Test
    void quotedTextCanForgeNoEntryAndSteerNoTerminal() {
        log.log(INFO, "path /a\nERROR forged\u001b[2J");
        assertThat(progress.toString(UTF_8).lines().skip(1)).containsExactly("    ERROR forged\\u001b[2J");
    }
}
