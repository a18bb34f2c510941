package dev.sidon.jmx;

import java.util.Map;

/** What every one of Sidon's MXBeans has. Only Sidon implements these, and later releases may add attributes. */
public interface TrafficMXBean {
    MessageStatistics getReceived();

    MessageStatistics getReceivedText();

    MessageStatistics getReceivedBinary();

    MessageStatistics getReceivedControl();

    MessageStatistics getSent();

    MessageStatistics getSentText();

    MessageStatistics getSentBinary();

    MessageStatistics getSentControl();

    /** By the exception's class. */
    Map<String, Long> getErrors();

    /** Bytes that wait to be sent. */
    long getBacklog();
}
