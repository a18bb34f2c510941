package dev.sidon.server.deploy;

import dev.sidon.endpoint.engine.Agreement;
import dev.sidon.endpoint.engine.Assignment;
import dev.sidon.framing.http.BadHandshake;
import java.util.Map;

/** A session's admission, which a successor can check again. */
public interface Renewable {
    /** Whether the request was kept, as it is when the session opens with handover on. */
    boolean isRenewable();

    /** Runs the successor's checks on the stored request, and makes its instance. */
    Assignment renew(LiveEndpoint successor, Map<String, String> pathParameters, Agreement agreement)
            throws BadHandshake;
}
