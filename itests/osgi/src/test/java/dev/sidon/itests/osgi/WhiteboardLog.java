package dev.sidon.itests.osgi;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** What the whiteboard logs, each line as {@code LEVEL message}. */
final class WhiteboardLog extends Handler {
    private final Logger logger = Logger.getLogger("dev.sidon.whiteboard");
    private final List<String> lines = new CopyOnWriteArrayList<>();

    WhiteboardLog() {
        logger.addHandler(this);
    }

    List<String> lines() {
        return lines;
    }

    @Override
    public void publish(LogRecord entry) {
        lines.add(entry.getLevel() + " " + entry.getMessage()
                + (entry.getThrown() == null ? "" : ": " + entry.getThrown()));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
