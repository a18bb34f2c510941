package dev.sidon.jmx;

import dev.sidon.endpoint.Setting;
import dev.sidon.server.ServerObserver;
import dev.sidon.statistics.Statistics;
import java.util.Locale;

/** Publishes MXBeans in the platform's MBean server, under the domain {@code dev.sidon}. */
public final class Jmx {
    /** The key of the PID {@code dev.sidon.jmx}, and of the launcher. */
    public static final Setting<String> LEVEL = new Setting<>(
            "jmx",
            "off",
            "off; on, for MXBeans of servers and endpoints; or sessions, for one of each session too.",
            text -> switch (text.toLowerCase(Locale.ROOT)) {
                case "off", "false" -> "off";
                case "on", "true" -> "on";
                case "sessions" -> "sessions";
                default -> throw new IllegalArgumentException("write one of off, on, sessions");
            });

    private Jmx() {}

    /** For servers and their endpoints. One observer may watch many servers. */
    public static ServerObserver observer() {
        return new Statistics(new Registrar(false));
    }

    /** For each session too. */
    public static ServerObserver observerWithSessions() {
        return new Statistics(new Registrar(true));
    }
}
