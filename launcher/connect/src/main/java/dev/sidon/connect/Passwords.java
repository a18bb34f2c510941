package dev.sidon.connect;

import java.io.Console;

/** Passwords that are kept off the command line, where other users of the machine could read them. */
final class Passwords {
    private Passwords() {}

    @SuppressWarnings("SystemConsoleNull")
    static String of(String owner, String variable) {
        String set = System.getenv(variable);
        if (set != null) {
            return set;
        }
        Console console = System.console();
        char[] typed = console == null ? null : console.readPassword("Password for %s: ", owner);
        if (typed == null) {
            throw new IllegalArgumentException("there is no password for " + owner + "; set " + variable);
        }
        return new String(typed);
    }
}
