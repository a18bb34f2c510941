package dev.sidon.launcher.boot;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.text.MessageFormat;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Writes one entry for each call: warnings and errors to {@code problems}, the rest to {@code progress}. */
record ConsoleLogger(String name, Level threshold, PrintStream progress, PrintStream problems)
        implements System.Logger {

    @Override
    public String getName() {
        return name;
    }

    @Override
    public boolean isLoggable(Level level) {
        return level != Level.OFF && level.getSeverity() >= threshold.getSeverity();
    }

    @Override
    public void log(Level level, @Nullable ResourceBundle bundle, @Nullable String message, @Nullable Throwable cause) {
        if (!isLoggable(level)) {
            return;
        }
        StringWriter text = new StringWriter().append(localized(bundle, message));
        if (cause != null) {
            cause.printStackTrace(new PrintWriter(text.append('\n')));
        }
        StringBuilder entry =
                new StringBuilder(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
        entry.append(' ').append(level).append(' ');
        appendAsText(text.toString().stripTrailing(), entry);
        (level.getSeverity() >= Level.WARNING.getSeverity() ? problems : progress).println(entry);
    }

    @Override
    public void log(
            Level level, @Nullable ResourceBundle bundle, @Nullable String format, Object @Nullable ... values) {
        if (isLoggable(level)) {
            String pattern = localized(bundle, format);
            boolean plain = values == null || values.length == 0;
            log(level, null, plain ? pattern : MessageFormat.format(pattern, values), (Throwable) null);
        }
    }

    private static String localized(@Nullable ResourceBundle bundle, @Nullable String key) {
        return bundle != null && key != null && bundle.containsKey(key) ? bundle.getString(key) : String.valueOf(key);
    }

    /** Messages quote peers, whose text must neither pass for an entry of its own nor steer the terminal. */
    private static void appendAsText(String text, StringBuilder entry) {
        for (char each : text.replace("\r\n", "\n").toCharArray()) {
            if (each == '\n') {
                entry.append(System.lineSeparator()).append("    ");
            } else if (each != '\t' && Character.isISOControl(each)) {
                entry.append("\\u").append(HexFormat.of().toHexDigits(each));
            } else {
                entry.append(each);
            }
        }
    }
}
