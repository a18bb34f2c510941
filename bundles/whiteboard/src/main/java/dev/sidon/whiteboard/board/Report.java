package dev.sidon.whiteboard.board;

import dev.sidon.whiteboard.offers.Failure;
import dev.sidon.whiteboard.offers.Origin;
import dev.sidon.whiteboard.servers.Placement;
import dev.sidon.whiteboard.servers.RunningServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** How a pass left things. It holds no class, so it pins no bundle's loader. */
record Report(List<Server> servers, List<Endpoint> endpoints, List<Failure> failures) {
    static final Report EMPTY = new Report(List.of(), List.of(), List.of());

    record Server(String name, String uri, Map<String, String> settings) {}

    /** The origin tells an endpoint from its successor of the same name. */
    record Endpoint(String className, String uri, Origin origin) {}

    static Report of(List<RunningServer> running, List<Failure> failures) {
        List<Server> servers = new ArrayList<>();
        List<Endpoint> endpoints = new ArrayList<>();
        for (RunningServer server : running) {
            servers.add(new Server(server.name(), server.uri("/"), server.settings()));
            for (Placement placement : server.placements()) {
                endpoints.add(new Endpoint(
                        placement.recipe().endpointClass().getName(),
                        server.uri(placement.deployment().path()),
                        placement.recipe().origin()));
            }
        }
        return new Report(servers, endpoints, List.copyOf(failures));
    }
}
