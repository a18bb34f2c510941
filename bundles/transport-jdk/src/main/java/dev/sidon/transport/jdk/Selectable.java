package dev.sidon.transport.jdk;

import java.io.IOException;

/** What a loop serves. */
interface Selectable {
    /** Handles ready operations. Returns false if the shift lost its loop meanwhile. */
    boolean serve(int readyOperations, Shift shift);

    void abort(IOException cause);
}
