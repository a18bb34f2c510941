package dev.sidon.shell;

import dev.sidon.whiteboard.runtime.EndpointDTO;
import dev.sidon.whiteboard.runtime.FailureDTO;
import dev.sidon.whiteboard.runtime.ServerDTO;
import dev.sidon.whiteboard.runtime.SessionDTO;
import dev.sidon.whiteboard.runtime.WebSocketRuntime;
import java.util.Comparator;
import java.util.function.Predicate;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The commands of the scope {@code sidon}. Each returns what the shell prints. */
@Component(
        service = Commands.class,
        property = {
            "osgi.command.scope=sidon",
            "osgi.command.function=servers",
            "osgi.command.function=endpoints",
            "osgi.command.function=failures",
            "osgi.command.function=sessions",
            "osgi.command.function=close"
        })
public final class Commands {
    private final WebSocketRuntime runtime;

    @Activate
    public Commands(@Reference WebSocketRuntime runtime) {
        this.runtime = runtime;
    }

    public String servers() {
        Table table = new Table("Name", "URI", "Endpoints", "Sessions");
        for (ServerDTO server : runtime.getRuntimeDTO().servers) {
            int sessions = server.endpoints.stream()
                    .mapToInt(endpoint -> endpoint.sessions)
                    .sum();
            table.add(server.name, server.uri, server.endpoints.size(), sessions);
        }
        return table.render("No server listens. See sidon:failures.");
    }

    public String endpoints() {
        Table table = new Table("Server", "URI", "Class", "Bundle", "Sessions");
        for (ServerDTO server : runtime.getRuntimeDTO().servers) {
            for (EndpointDTO endpoint : server.endpoints) {
                table.add(server.name, endpoint.uri, endpoint.className, endpoint.bundleId, endpoint.sessions);
            }
        }
        return table.render("No endpoint is deployed. See sidon:failures.");
    }

    public String failures() {
        Table table = new Table("Reason", "Subject", "Server", "Bundle", "Message");
        for (FailureDTO failure : runtime.getRuntimeDTO().failures) {
            Object bundle = failure.bundleId < 0 ? "" : failure.bundleId;
            table.add(failure.reason, failure.subject, failure.server, bundle, failure.message);
        }
        return table.render("Nothing has failed.");
    }

    public String sessions() {
        return listSessions(session -> true);
    }

    /** The sessions of the endpoints that declare this path. */
    public String sessions(String path) {
        return listSessions(session -> session.path.equals(path));
    }

    public String close(String id) {
        if (!runtime.closeSession(id)) {
            throw new IllegalArgumentException("No open session has the id " + id + ". See sidon:sessions.");
        }
        return "Closed " + id + ".";
    }

    private String listSessions(Predicate<SessionDTO> wanted) {
        Table table = new Table("Id", "Server", "Endpoint", "Peer", "Backlog");
        runtime.getSessions().stream()
                .filter(wanted)
                .sorted(Comparator.comparingLong((SessionDTO session) -> session.backlog)
                        .reversed())
                .forEach(session ->
                        table.add(session.id, session.server, session.path, session.remoteAddress, session.backlog));
        return table.render("No session is open.");
    }
}
