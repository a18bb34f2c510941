package dev.sidon.itests.clientbenchmark;

/** A client's connection. Sends use its asynchronous API, and come from one thread at a time. */
interface Link {
    void send(String text);

    void send(byte[] bytes);
}
