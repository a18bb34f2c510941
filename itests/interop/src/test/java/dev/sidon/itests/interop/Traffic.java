package dev.sidon.itests.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;

/** What a connection did with messages that tell compression and kept context apart, judged by bytes on the wire. */
record Traffic(Sending client, Sending server) {
    enum Sending {
        PLAIN,
        /** Compressed, with no reference to a message 6,000 bytes back. */
        COMPRESSED,
        COMPRESSED_WITH_CONTEXT
    }

    interface RoundTrip {
        String echo(String message) throws Exception;
    }

    private static final String REPETITIVE = "ebb and flöw 🌊 ".repeat(4000);
    private static final String NOISE = noise(6000);

    /** A sender that overstepped its window or kept forbidden context would also break its peer's inflater here. */
    static Traffic of(Wiretap wire, RoundTrip connection) throws Exception {
        Cost repetitive = Cost.of(REPETITIVE, wire, connection);
        Cost.of("", wire, connection);
        Cost.of("short", wire, connection);
        Cost.of(noise(700).repeat(200), wire, connection);
        Cost.of(NOISE, wire, connection);
        Cost repeated = Cost.of(NOISE, wire, connection);
        return new Traffic(judge(repetitive.client, repeated.client), judge(repetitive.server, repeated.server));
    }

    private static Sending judge(long repetitive, long repeated) {
        if (repetitive > REPETITIVE.length() / 4) {
            return Sending.PLAIN;
        }
        return repeated < NOISE.length() / 10 ? Sending.COMPRESSED_WITH_CONTEXT : Sending.COMPRESSED;
    }

    private static String noise(int length) {
        return new Random(length)
                .ints(length, 'a', 'z' + 1)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private record Cost(long client, long server) {
        static Cost of(String message, Wiretap wire, RoundTrip connection) throws Exception {
            Cost before = new Cost(wire.fromClient(), wire.fromServer());
            assertThat(connection.echo(message)).isEqualTo(message);
            return new Cost(wire.fromClient() - before.client, wire.fromServer() - before.server);
        }
    }
}
