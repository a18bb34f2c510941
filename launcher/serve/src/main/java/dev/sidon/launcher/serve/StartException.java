package dev.sidon.launcher.serve;

/** The command was understood, but the server cannot run. The message says why, and what to do. */
final class StartException extends Exception {
    private static final long serialVersionUID = 1;

    StartException(String message) {
        super(message);
    }
}
