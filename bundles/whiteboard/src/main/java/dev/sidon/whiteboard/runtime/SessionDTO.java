package dev.sidon.whiteboard.runtime;

import org.osgi.dto.DTO;

/** An open session. */
public final class SessionDTO extends DTO {
    public String id = "";

    /** The name of its server. */
    public String server = "";

    /** The path of its endpoint, as declared. */
    public String path = "";

    /** The peer's address and port. */
    public String remoteAddress = "";

    /** Bytes that wait to be sent. */
    public long backlog;
}
