package dev.sidon.client.dial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.transport.Pipe;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AddressRaceTest {
    private final List<Runnable> timers = new ArrayList<>();
    private final List<CompletableFuture<Pipe>> dials = new ArrayList<>();
    private final Attempt attempt = new Attempt(Runnable::run, (delay, task) -> {
        timers.add(task);
        return new CompletableFuture<>();
    });

    @Test
    void aSilentAddressHoldsTheNextUpOnlyForItsHeadStartAndIsGivenUpWithTheAttempt() {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
        CompletableFuture<Pipe> outcome =
                attempt.run(start -> new AddressRace(List.of(address, address), this::neverAnswer, attempt).run());
        assertThat(dials).hasSize(1);

        timers.get(0).run();
        assertThat(dials).hasSize(2).noneMatch(CompletableFuture::isDone);

        outcome.cancel(false);
        assertThat(dials).allMatch(CompletableFuture::isCancelled);
    }

    private CompletableFuture<Pipe> neverAnswer(InetSocketAddress address) {
        CompletableFuture<Pipe> dial = new CompletableFuture<>();
        dials.add(dial);
        return dial;
    }
}
