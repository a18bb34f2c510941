package dev.sidon.whiteboard.runtime;

import java.util.ArrayList;
import java.util.List;
import org.osgi.dto.DTO;

/** The whiteboard at one moment. */
public final class RuntimeDTO extends DTO {
    /** The servers that listen. */
    public List<ServerDTO> servers = new ArrayList<>();

    public List<FailureDTO> failures = new ArrayList<>();
}
