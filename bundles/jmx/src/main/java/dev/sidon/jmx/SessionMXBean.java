package dev.sidon.jmx;

/** {@code dev.sidon:type=Session,server=NAME,id=ID} */
public interface SessionMXBean extends TrafficMXBean {
    String getRequestPath();

    String getRemoteAddress();
}
