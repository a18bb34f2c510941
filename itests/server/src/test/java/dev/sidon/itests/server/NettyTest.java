package dev.sidon.itests.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.endpoint.NonBlocking;
import dev.sidon.itests.support.Jdk;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.RunningProgram;
import dev.sidon.server.SidonServer;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NettyTest {
    @NonBlocking
    @ServerEndpoint("/quick")
    public static class Quick {
        @OnMessage
        public void answer(String question, Session session) throws IOException {
            // More than a socket takes at once: waiting for it would stop the very thread that has to send it.
            session.getBasicRemote().sendText(Thread.currentThread().getName() + " ".repeat(12 << 20));
        }
    }

    @Test
    void callbacksRunOnNettysThreadsOnlyIfTheEndpointPromisesNotToBlock() throws Exception {
        try (SidonServer server = SidonServer.builder()
                        .port(0)
                        .set("transport", "netty")
                        .endpoint(Mirror.class)
                        .endpoint(Quick.class)
                        .start();
                JdkPeer quick = new JdkPeer(server.uri("/quick"))) {
            assertThat(JdkPeer.askOnce(server.uri("/mirror/a"), "thread?")).startsWith("sidon-worker");
            quick.ask("the first may come while the open method still has its worker");
            assertThat(quick.ask("?").strip()).startsWith("sidon-netty");
        }
    }

    @Test
    void itRunsOnTheModulePathWithNoNativeJar(@TempDir Path folder) throws Exception {
        String modules = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(
                        entry -> entry.matches(
                                ".*(/bundles/(framing|transport.*|extensions|endpoint|client|server)/|/io/netty/|/jakarta/websocket/).*"))
                .collect(Collectors.joining(File.pathSeparator));
        Path sources = Files.createDirectories(folder.resolve("sources/app"));
        Files.writeString(
                sources.resolveSibling("module-info.java"), "module app { requires dev.sidon.server; opens app; }");
        Files.writeString(sources.resolve("App.java"), """
                package app;
                @jakarta.websocket.server.ServerEndpoint("/")
                public class App {
                    @jakarta.websocket.OnMessage public String echo(String text) { return text; }
                    public static void main(String[] none) throws Exception {
                        var builder = dev.sidon.server.SidonServer.builder().port(0).set("transport", "netty");
                        System.out.println(builder.endpoint(App.class).start().uri("/"));
                    }
                }
                """);
        Path classes = folder.resolve("classes");
        Jdk.run(
                "javac",
                List.of(
                        "-p",
                        modules,
                        "--module-source-path",
                        "app=" + sources.getParent(),
                        "-m",
                        "app",
                        "-d",
                        classes));

        try (RunningProgram app = RunningProgram.start(new ProcessBuilder(
                Jdk.java().toString(), "-p", classes + File.pathSeparator + modules, "-m", "app/app.App"))) {
            assertThat(JdkPeer.askOnce(URI.create(app.awaitOutput("ws://\\S+")), "hello"))
                    .isEqualTo("hello");
            assertThat(app.output()).contains("Netty listens with NIO");
        }
    }
}
