package dev.sidon.server;

import java.security.Principal;

/** A principal that is just a name. */
record User(String getName) implements Principal {}
