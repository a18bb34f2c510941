package dev.sidon.whiteboard.runtime;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.dto.DTO;

/** A server that listens. */
public final class ServerDTO extends DTO {
    public String name = "";

    /** The URI of its root path. */
    public String uri = "";

    /** The bound port, also where 0 was configured. */
    public int port;

    /** Every setting in force, as text. */
    public Map<String, String> settings = new LinkedHashMap<>();

    /** In the order of their paths. */
    public List<EndpointDTO> endpoints = new ArrayList<>();
}
