package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sidon.itests.support.JdkPeer;
import dev.sidon.whiteboard.runtime.FailureReason;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShellTest {
    private static final String GOGO = "org.apache.felix.gogo.runtime";

    @AutoClose
    private final Osgi osgi = new Osgi();

    @BeforeEach
    void serve() throws Exception {
        osgi.serve();
        osgi.install(List.of(GOGO, "sidon-shell"));
        osgi.start(List.of(GOGO, "sidon-shell"));
    }

    @Test
    void serversEndpointsAndFailuresAreListed() throws Exception {
        assertThat(run("sidon:failures")).isEqualTo("Nothing has failed.");
        osgi.startFixture("broken", "Import-Package: *;resolution:=optional");
        osgi.awaitFailure(FailureReason.INVALID_ENDPOINT, "TwoHandlers");
        assertThat(run("sidon:servers")).containsPattern("default +" + osgi.uri("/") + " +1 +0");
        assertThat(run("sidon:endpoints"))
                .containsPattern(osgi.uri("/sound") + " +" + Fixtures.className("broken", "Sound"));
        assertThat(run("sidon:failures"))
                .containsPattern("INVALID_ENDPOINT +" + Fixtures.className("broken", "TwoHandlers"));
    }

    @Test
    void aListedSessionCanBeClosed() throws Exception {
        osgi.startFixture("plain");
        try (JdkPeer peer = osgi.connect("/echo")) {
            assertThat(peer.ask("open")).isEqualTo("open");
            assertThat(run("sidon:sessions /other")).isEqualTo("No session is open.");
            String row = run("sidon:sessions").lines().toList().get(1);
            assertThat(row).containsPattern("default +/echo +127.0.0.1:\\d+ +0");
            run("sidon:close " + row.substring(0, row.indexOf(' ')));
            assertThat(peer.next()).isEqualTo("close 1001");
        }
        assertThatThrownBy(() -> run("sidon:close nobody"))
                .isInstanceOf(InvocationTargetException.class)
                .cause()
                .hasMessageContaining("No open session has the id nobody");
    }

    private String run(String line) throws ReflectiveOperationException {
        Class<?> processor = osgi.bundle(GOGO).loadClass("org.apache.felix.service.command.CommandProcessor");
        Method create = processor.getMethod("createSession", InputStream.class, OutputStream.class, OutputStream.class);
        Object session = create.invoke(
                osgi.service(processor.getName()),
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream());
        return (String)
                create.getReturnType().getMethod("execute", CharSequence.class).invoke(session, line);
    }
}
