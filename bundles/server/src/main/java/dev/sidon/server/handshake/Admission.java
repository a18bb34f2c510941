package dev.sidon.server.handshake;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.endpoint.engine.Agreement;
import dev.sidon.endpoint.engine.Assignment;
import dev.sidon.endpoint.engine.Connection;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.ResponseHead;
import dev.sidon.server.Upgrade;
import dev.sidon.server.deploy.LiveEndpoint;
import dev.sidon.transport.Outgoing;
import dev.sidon.transport.Pipe;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** An accepted handshake that waits for its pipe. */
public final class Admission implements Upgrade.Accepted {
    private final Headers response;
    private final Agreement agreement;
    private final Assignment assignment;
    private final LiveEndpoint endpoint;
    private final AtomicBoolean used = new AtomicBoolean();

    Admission(Headers response, Agreement agreement, Assignment assignment, LiveEndpoint endpoint) {
        this.response = response;
        this.agreement = agreement;
        this.assignment = assignment;
        this.endpoint = endpoint;
    }

    @Override
    public Map<String, List<String>> headers() {
        return response.toMap();
    }

    @Override
    public SidonSession open(Pipe pipe) {
        return open(pipe, ByteBuffer.allocate(0));
    }

    /** For a raw pipe, on which the 101 is still to be sent. */
    public void respondAndOpen(Pipe pipe, ByteBuffer early) {
        pipe.write(Outgoing.of(ByteBuffer.wrap(ResponseHead.of(101, response).toBytes())));
        open(pipe, early);
    }

    @Override
    public void abandon() {
        if (!used.getAndSet(true)) {
            agreement.witness().onEnded();
            agreement.extensions().close();
            assignment.instance().release().run();
            endpoint.endArrival(null);
        }
    }

    private SidonSession open(Pipe pipe, ByteBuffer early) {
        if (used.getAndSet(true)) {
            throw new IllegalStateException("this upgrade was opened or abandoned already");
        }
        Connection connection = SessionGroup.open(pipe, early, agreement, assignment);
        endpoint.endArrival(connection);
        return connection.session();
    }
}
