package dev.sidon.server;

import dev.sidon.endpoint.Setting;
import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Limits;
import dev.sidon.endpoint.engine.Values;
import dev.sidon.server.handshake.Origins;
import dev.sidon.server.routing.PathTemplate;
import java.time.Duration;
import java.util.List;

/** Every setting of a server. */
public final class ServerSettings {
    public static final Setting<String> HOST = new Setting<>(
            "host", "127.0.0.1", "The name or address to listen on; 0.0.0.0 is every interface.", ServerSettings::name);
    public static final Setting<Integer> PORT =
            new Setting<>("port", "8025", "The port to listen on; 0 takes a free one.", Values::port);
    public static final Setting<String> ROOT_PATH =
            new Setting<>("root.path", "/", "The path under which endpoints are served.", PathTemplate::root);
    public static final Setting<String> TRANSPORT =
            new Setting<>("transport", "jdk", "The name of the transport.", ServerSettings::name);
    public static final Setting<Integer> MAX_MESSAGE_SIZE = Limits.MAX_MESSAGE_SIZE;
    public static final Setting<Integer> MAX_HANDSHAKE_SIZE = new Setting<>(
            "max.handshake.size", "32KiB", "The size of a handshake request; over it, 431.", Values::bufferSize);
    public static final Setting<Integer> MAX_HANDSHAKES = new Setting<>(
            "max.handshakes", "10000", "Unfinished handshakes; over it, the oldest is dropped.", Values::countOrNone);
    public static final Setting<Duration> HANDSHAKE_TIMEOUT = new Setting<>(
            "handshake.timeout",
            "10s",
            "The time from accept to the end of the request, TLS included; over it, 408.",
            Values::time);
    public static final Setting<Long> MAX_BACKLOG = Limits.MAX_BACKLOG;
    public static final Setting<Duration> WRITE_TIMEOUT = Limits.WRITE_TIMEOUT;
    public static final Setting<Integer> MAX_SESSIONS =
            new Setting<>("max.sessions", "none", "Open sessions; over it, close 1013.", Values::countOrNone);
    public static final Setting<Integer> MAX_SESSIONS_PER_ADDRESS = new Setting<>(
            "max.sessions.per.address",
            "none",
            "Open sessions from one IP address; over it, close 1013.",
            Values::countOrNone);
    public static final Setting<Duration> PING_INTERVAL = Limits.PING_INTERVAL;
    public static final Setting<Duration> CLOSE_TIMEOUT = Limits.CLOSE_TIMEOUT;
    public static final Setting<List<String>> ALLOWED_ORIGINS = new Setting<>(
            "allowed.origins",
            "any",
            "Comma-separated origins; others get 403. A request with no Origin is not a browser's, and passes.",
            Origins::parse);
    public static final Setting<String> COMPRESSION = new Setting<>(
            "compression",
            "shared",
            "permessage-deflate: off; shared, which keeps no context between messages; or dedicated, which does.",
            Values.oneOf("off", "shared", "dedicated"));
    public static final Setting<String> TLS_CERTIFICATE = new Setting<>(
            "tls.certificate", "", "A PEM file with the certificate chain; with it the port speaks TLS.", text -> text);
    public static final Setting<String> TLS_KEY =
            new Setting<>("tls.key", "", "A PEM file with the certificate's private key.", text -> text);
    public static final Setting<Duration> HANDOVER_TIMEOUT = new Setting<>(
            "handover.timeout",
            "0",
            "How long the sessions of a withdrawn endpoint wait for its successor; 0 closes them at once with 1001.",
            Values::timeOrZero);

    private static final Settings DEFAULTS = Settings.of(List.of(
            HOST,
            PORT,
            ROOT_PATH,
            TRANSPORT,
            MAX_MESSAGE_SIZE,
            MAX_HANDSHAKE_SIZE,
            MAX_HANDSHAKES,
            HANDSHAKE_TIMEOUT,
            MAX_BACKLOG,
            WRITE_TIMEOUT,
            MAX_SESSIONS,
            MAX_SESSIONS_PER_ADDRESS,
            PING_INTERVAL,
            CLOSE_TIMEOUT,
            ALLOWED_ORIGINS,
            COMPRESSION,
            TLS_CERTIFICATE,
            TLS_KEY,
            HANDOVER_TIMEOUT));

    private ServerSettings() {}

    public static Settings defaults() {
        return DEFAULTS;
    }

    private static String name(String text) {
        if (!text.matches("[!-~&&[^/]]+")) {
            throw new IllegalArgumentException("write a name with no blank or slash");
        }
        return text;
    }
}
