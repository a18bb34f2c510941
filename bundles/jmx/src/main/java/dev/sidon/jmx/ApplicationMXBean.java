package dev.sidon.jmx;

import java.util.Map;

/** {@code dev.sidon:type=Application,server=NAME} */
public interface ApplicationMXBean extends SessionsMXBean {
    /** Each endpoint's class, by its path. */
    Map<String, String> getEndpoints();

    /** By HTTP status, or 1013 for a session limit. */
    Map<String, Long> getRefusedHandshakes();
}
