package dev.sidon.jmx;

import java.util.Map;

/** What servers and endpoints have in common. */
public interface SessionsMXBean extends TrafficMXBean {
    int getOpenSessions();

    int getPeakSessions();

    Map<String, Long> getCloseCodes();
}
