package dev.sidon.launcher.serve;

/** The command line or a settings file is wrong. The message says where, why, and what to do. */
final class UsageException extends Exception {
    private static final long serialVersionUID = 1;

    UsageException(String message) {
        super(message);
    }
}
