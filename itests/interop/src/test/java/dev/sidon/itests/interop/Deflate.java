package dev.sidon.itests.interop;

import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED;
import static dev.sidon.itests.interop.Traffic.Sending.COMPRESSED_WITH_CONTEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The four parameters of permessage-deflate. A window of 0 bits is one that is not named. */
record Deflate(boolean serverForgets, boolean clientForgets, int serverBits, int clientBits) {
    static final String NAME = "permessage-deflate";
    static final Deflate BARE = new Deflate(false, false, 0, 0);

    /** Each choice of the two context parameters. */
    static Stream<Deflate> contexts() {
        return withWindows(0, 0);
    }

    /** Each choice of the context parameters with each size of each window, and with both windows at once. */
    static Stream<Deflate> all() {
        Stream<Deflate> windows = Stream.of(8, 9, 10, 11, 12, 13, 14, 15)
                .flatMap(bits -> Stream.concat(withWindows(bits, 0), withWindows(0, bits)));
        return Stream.of(contexts(), windows, withWindows(10, 12)).flatMap(each -> each);
    }

    private static Stream<Deflate> withWindows(int serverBits, int clientBits) {
        return Stream.of(false, true)
                .flatMap(server ->
                        Stream.of(false, true).map(client -> new Deflate(server, client, serverBits, clientBits)));
    }

    List<String> parameters() {
        List<String> parameters = new ArrayList<>();
        if (serverForgets) {
            parameters.add("server_no_context_takeover");
        }
        if (clientForgets) {
            parameters.add("client_no_context_takeover");
        }
        if (serverBits != 0) {
            parameters.add("server_max_window_bits=" + serverBits);
        }
        if (clientBits != 0) {
            parameters.add("client_max_window_bits=" + clientBits);
        }
        return parameters;
    }

    String header() {
        return Stream.concat(Stream.of(NAME), parameters().stream()).collect(Collectors.joining("; "));
    }

    /** As the {@code perMessageDeflate} option of Node's ws, in JSON. */
    String wsOptions() {
        return "{\"threshold\":0"
                + (serverForgets ? ",\"serverNoContextTakeover\":true" : "")
                + (clientForgets ? ",\"clientNoContextTakeover\":true" : "")
                + (serverBits != 0 ? ",\"serverMaxWindowBits\":" + serverBits : "")
                + (clientBits != 0 ? ",\"clientMaxWindowBits\":" + clientBits : "")
                + "}";
    }

    Traffic.Sending ofSidonAsServer() {
        return ofSidon(serverForgets, serverBits);
    }

    Traffic.Sending ofSidonAsClient() {
        return ofSidon(clientForgets, clientBits);
    }

    /** Sidon keeps context only with the full window. */
    private static Traffic.Sending ofSidon(boolean forgets, int bits) {
        return !forgets && (bits == 0 || bits == 15) ? COMPRESSED_WITH_CONTEXT : COMPRESSED;
    }
}
