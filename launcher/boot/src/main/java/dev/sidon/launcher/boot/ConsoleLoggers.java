package dev.sidon.launcher.boot;

import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.Locale;

/**
 * Sends {@link System.Logger} to the console. The JDK's default would do, but it drops its handlers as soon as the JVM
 * starts to shut down, and with them all that endpoints have to say while they close.
 */
public final class ConsoleLoggers extends System.LoggerFinder {
    private static final String LEVEL_PROPERTY = "sidon.log.level";

    private final Level threshold = threshold(System.getProperty(LEVEL_PROPERTY, "INFO"));

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new ConsoleLogger(name, threshold, System.out, System.err);
    }

    private static Level threshold(String name) {
        try {
            return Level.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            System.err.println("sidon: ignoring " + LEVEL_PROPERTY + "=" + name + ", which is none of "
                    + Arrays.toString(Level.values()));
            return Level.INFO;
        }
    }
}
