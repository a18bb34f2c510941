package dev.sidon.whiteboard.runtime;

import org.osgi.dto.DTO;

/** Something that does not run as it was declared. */
public final class FailureDTO extends DTO {
    public FailureReason reason = FailureReason.INVALID_ENDPOINT;

    /** What failed: a class, a service, a bundle or the PID of a configuration. */
    public String subject = "";

    /** The cause and the remedy. */
    public String message = "";

    /** The name of the server, or empty if the failure is not that of one server. */
    public String server = "";

    /** -1 if no bundle is at fault. */
    public long bundleId;

    /** -1 if no service is at fault. */
    public long serviceId;
}
