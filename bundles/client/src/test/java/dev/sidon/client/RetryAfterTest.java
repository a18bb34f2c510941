package dev.sidon.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryAfterTest {
    @RegisterExtension
    final Bench bench = new Bench();

    @ParameterizedTest
    @CsvSource({"0, false, 1", "0, true, 6", "301, true, 1", "soon, true, 1", "-1, true, 1"})
    void retriesAreOffByDefaultAndLimitedWhenOn(String wait, boolean on, int requests) throws Exception {
        ScriptedServer server = bench.serve(call -> call.refuse(503, "Retry-After: " + wait));

        int status = bench.refusal(server.uri("/"), on ? ConnectOptions::retryAfter : options -> {})
                .getStatus();

        assertThat(status).isEqualTo(503);
        assertThat(server.calls).hasSize(requests);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "120 | 120",
                "Sun, 06 Nov 1994 08:49:37 GMT | 37",
                "Sunday, 06-Nov-94 08:49:37 GMT | 37",
                "Sun Nov  6 08:49:37 1994 | 37",
                "Sat, 05 Nov 1994 08:49:37 GMT | 0"
            })
    void theHookLearnsTheWaitFromSecondsOrAnyFormOfDate(String value, long seconds) throws Exception {
        ScriptedServer server = bench.serve(call -> {
            if (call.number == 1) {
                call.refuse(503, "Retry-After: " + value, "Date: Sun, 06 Nov 1994 08:49:00 GMT");
            } else {
                call.accept();
            }
        });
        List<Duration> waits = new ArrayList<>();

        bench.connect(
                server.uri("/"),
                options -> options.retryAfter((refusal, asked, retry) -> {
                    waits.add(asked);
                    return Optional.of(Duration.ZERO);
                }));

        assertThat(waits).containsExactly(Duration.ofSeconds(seconds));
    }

    @Test
    void theWaitIsKeptAndDoesNotCountAgainstTheDeadline() throws Exception {
        ScriptedServer server = bench.serve(call -> {
            if (call.number == 1) {
                call.refuse(503, "Retry-After: 2");
            } else {
                call.accept();
            }
        });
        long start = System.nanoTime();

        bench.connect(server.uri("/"), options -> options.retryAfter().timeout(Duration.ofMillis(1900)));

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofSeconds(2));
    }
}
