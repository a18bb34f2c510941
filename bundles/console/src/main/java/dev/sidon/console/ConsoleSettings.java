package dev.sidon.console;

import dev.sidon.endpoint.Setting;
import dev.sidon.endpoint.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** The console's settings: those of the PID {@code dev.sidon.console}, and keys of the launcher. */
public final class ConsoleSettings {
    private static final int MIN_TOKEN_LENGTH = 16;

    public static final Setting<OptionalInt> PORT = new Setting<>(
            "console.port",
            "none",
            "The console's own port; with it the console runs. 0 takes a free one.",
            ConsoleSettings::port);
    public static final Setting<String> HOST = new Setting<>(
            "console.host",
            "127.0.0.1",
            "The address that it listens on. Any but a loopback one needs a token.",
            text -> text);
    public static final Setting<String> TOKEN = new Setting<>(
                    "console.token",
                    "",
                    "What requests must send as Authorization: Bearer; at least 16 characters.",
                    ConsoleSettings::token)
            .secret();
    public static final Setting<List<String>> NAMES = new Setting<>(
            "console.names",
            "",
            "Comma-separated host names that it answers to, besides localhost and IP addresses.",
            text -> List.of(text.toLowerCase(Locale.ROOT).split("\\s*,\\s*")));

    private static final Settings DEFAULTS = Settings.of(List.of(PORT, HOST, TOKEN, NAMES));

    private ConsoleSettings() {}

    public static Settings defaults() {
        return DEFAULTS;
    }

    /** Throws {@link IllegalArgumentException} for settings that would show the console to a network with no token. */
    public static void check(Settings settings) {
        try {
            if (settings.get(TOKEN).isEmpty()
                    && !InetAddress.getByName(settings.get(HOST)).isLoopbackAddress()) {
                throw new IllegalArgumentException("console.host is not a loopback address, so set console.token too");
            }
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("console.host is unknown: " + e.getMessage(), e);
        }
    }

    private static OptionalInt port(String text) {
        if (text.equalsIgnoreCase("none")) {
            return OptionalInt.empty();
        }
        if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 0xFFFF) {
            throw new IllegalArgumentException("write a port from 1 to 65535, 0 for any free one, or none");
        }
        return OptionalInt.of(Integer.parseInt(text));
    }

    private static String token(String text) {
        if (!text.isEmpty() && (text.length() < MIN_TOKEN_LENGTH || !text.matches("[!-~]+"))) {
            throw new IllegalArgumentException(
                    "write at least 16 ASCII characters with no blank, as from openssl rand -hex 16");
        }
        return text;
    }
}
