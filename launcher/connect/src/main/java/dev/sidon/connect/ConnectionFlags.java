package dev.sidon.connect;

import dev.sidon.client.ConnectOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.CookieManager;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape the handshake and its route. */
final class ConnectionFlags {
    @Option(
            names = {"-H", "--header"},
            paramLabel = "'NAME: VALUE'",
            description = "Send a header.")
    List<String> headers = new ArrayList<>();

    @Option(
            names = {"-s", "--subprotocol"},
            paramLabel = "NAME",
            description = "Offer a subprotocol.")
    List<String> subprotocols = new ArrayList<>();

    @Option(names = "--compress", description = "Offer permessage-deflate.")
    boolean compress;

    @Option(
            names = {"-L", "--follow"},
            description = "Follow up to 5 redirects.")
    boolean follow;

    @Option(names = "--timeout", paramLabel = "TIME", description = "Give up connecting after this long (30s).")
    Duration timeout = Duration.ofSeconds(30);

    @Option(names = "--ping-interval", paramLabel = "TIME", description = "Ping a silent server this often (30s).")
    Duration pingInterval = Duration.ofSeconds(30);

    @Option(
            names = {"-u", "--user"},
            paramLabel = "USER[:PASSWORD]",
            description = "For Basic or Digest.")
    @Nullable
    String user;

    @Option(names = "--bearer", paramLabel = "TOKEN", description = "Send a Bearer token.")
    @Nullable
    String bearer;

    @Option(names = "--bearer-file", paramLabel = "FILE", description = "Send the Bearer token in a file.")
    @Nullable
    Path bearerFile;

    @Option(
            names = {"-x", "--proxy"},
            paramLabel = "URL",
            description = "Go through http://... or socks5://...")
    @Nullable
    URI proxy;

    @Option(names = "--proxy-user", paramLabel = "USER[:PASSWORD]", description = "Credentials for the proxy.")
    @Nullable
    String proxyUser;

    @Option(names = "--proxy-header", paramLabel = "'NAME: VALUE'", description = "Send a header to the proxy.")
    List<String> proxyHeaders = new ArrayList<>();

    void applyTo(ConnectOptions options) {
        options.timeout(timeout).pingInterval(pingInterval).compression(compress);
        setHeaders(headers, "--header", options::header);
        setHeaders(proxyHeaders, "--proxy-header", options::proxyHeader);
        if (follow) {
            options.followRedirects().cookies(new CookieManager());
        }
        if (proxy != null) {
            options.proxy(proxy);
        }
        setAccount(user, "SIDON_PASSWORD", options::credentials);
        setAccount(proxyUser, "SIDON_PROXY_PASSWORD", options::proxyCredentials);
        String token = bearerFile == null ? bearer : read(bearerFile);
        if (token != null) {
            options.bearer(() -> token);
        }
    }

    private static void setHeaders(List<String> lines, String flag, BiConsumer<String, String[]> setter) {
        Map<String, List<String>> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line : lines) {
            String[] parts = line.split(":", 2);
            if (parts.length < 2) {
                throw new IllegalArgumentException(flag + " takes 'Name: value', with a colon");
            }
            fields.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts[1]);
        }
        fields.forEach((name, values) -> setter.accept(name, values.toArray(String[]::new)));
    }

    private static void setAccount(@Nullable String account, String variable, BiConsumer<String, String> setter) {
        if (account != null) {
            String[] parts = account.split(":", 2);
            setter.accept(parts[0], parts.length > 1 ? parts[1] : Passwords.of(parts[0], variable));
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException(file + " is not a text file that can be read", e));
        }
    }
}
