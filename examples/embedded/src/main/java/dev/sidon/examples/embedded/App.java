package dev.sidon.examples.embedded;

import dev.sidon.server.SidonServer;
import jakarta.websocket.DeploymentException;
import java.io.IOException;

/** Serves {@link Counter} until the process is stopped. Its one argument is the port, 8025 if left out. */
public final class App {
    private App() {}

    public static void main(String[] arguments) throws IOException, DeploymentException {
        SidonServer server = SidonServer.builder()
                .set("port", arguments.length > 0 ? arguments[0] : "8025")
                .endpoint(Counter.class)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        System.out.println("Listening at " + server.uri("/count"));
    }
}
