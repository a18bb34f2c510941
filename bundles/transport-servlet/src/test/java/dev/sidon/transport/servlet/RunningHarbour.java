package dev.sidon.transport.servlet;

import dev.sidon.transport.servlet.apps.Harbour;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link Harbour} for the tests of a class. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RunningHarbour {
    private static final String SECURITY = """
            <security-constraint>
              <web-resource-collection>
                <web-resource-name>members</web-resource-name>
                <url-pattern>/office</url-pattern>
                <url-pattern>/vault/*</url-pattern>
              </web-resource-collection>
              <auth-constraint><role-name>member</role-name></auth-constraint>
            </security-constraint>
            <login-config><auth-method>BASIC</auth-method><realm-name>test</realm-name></login-config>
            <security-role><role-name>member</role-name></security-role>
            """;

    final Host host;

    RunningHarbour(Host host) {
        this.host = host;
    }

    @BeforeAll
    void start(@TempDir Path folder) throws Exception {
        host.start(new War(folder.resolve("war"))
                .with(Harbour.class)
                .withParameter("sidon.max.message.size", "2MiB")
                .withParameter("sidon.allowed.origins", "https://harbour.example")
                .withXml(SECURITY)
                .finish());
    }

    @AfterAll
    void stop() throws Exception {
        host.stop();
    }

    Peer connect(String path, String... headers) throws Exception {
        return Peer.connect(host.uri("ws", path), headers);
    }

    int statusOf(String path, String... headers) throws Exception {
        return Peer.statusOf(host.uri("ws", path), headers);
    }

    HttpResponse<String> get(String path, String cookie) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(host.uri("http", path))
                .header("Cookie", cookie)
                .build();
        return Peer.HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    }
}
