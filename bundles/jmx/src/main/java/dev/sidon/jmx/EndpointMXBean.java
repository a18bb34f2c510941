package dev.sidon.jmx;

/** {@code dev.sidon:type=Endpoint,server=NAME,path=PATH} */
public interface EndpointMXBean extends SessionsMXBean {
    String getEndpointClass();
}
