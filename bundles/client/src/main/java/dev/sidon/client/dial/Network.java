package dev.sidon.client.dial;

import dev.sidon.transport.Pipe;
import dev.sidon.transport.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Looks a host up and connects to it.
 *
 * @param lookups where lookups block, so that a deadline can pass meanwhile
 */
public record Network(
        Transport transport,
        Resolver resolver,
        Executor lookups,
        @Nullable InetAddress local) {
    /** Finds the addresses of a host. */
    @FunctionalInterface
    public interface Resolver {
        InetAddress[] lookUp(String host) throws UnknownHostException;
    }

    CompletableFuture<Pipe> connect(Address address, Attempt attempt) {
        attempt.isNow("looking up " + address.host());
        InetSocketAddress from = local == null ? null : new InetSocketAddress(local, 0);
        return attempt.then(CompletableFuture.supplyAsync(() -> lookUp(address), lookups), candidates -> {
            attempt.isNow("connecting to " + address);
            return new AddressRace(candidates, to -> transport.connect(to, from), attempt).run();
        });
    }

    private List<InetSocketAddress> lookUp(Address address) {
        try {
            return Arrays.stream(resolver.lookUp(address.host()))
                    .map(found -> new InetSocketAddress(found, address.port()))
                    .toList();
        } catch (UnknownHostException e) {
            throw new CompletionException(e);
        }
    }
}
