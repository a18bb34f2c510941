package dev.sidon.whiteboard.runtime;

import org.osgi.dto.DTO;

/** An endpoint on one server. */
public final class EndpointDTO extends DTO {
    public String path = "";

    /** Where it listens. The variables of a template stay in braces. */
    public String uri = "";

    public String className = "";

    public long bundleId;

    /** -1 if it is not a service. */
    public long serviceId;

    /** How many sessions are open. */
    public int sessions;
}
