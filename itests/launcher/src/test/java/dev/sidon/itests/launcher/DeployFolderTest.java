package dev.sidon.itests.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.itests.support.Checkout;
import dev.sidon.itests.support.Chromium;
import dev.sidon.itests.support.Jdk;
import dev.sidon.itests.support.JdkPeer;
import dev.sidon.itests.support.NodeScript;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployFolderTest {
    @TempDir
    static Path folder;

    static Launcher sidon;

    @BeforeAll
    static void start() throws Exception {
        sidon = Launcher.serve(folder);
        sidon.drop("greeting.jar", Files.readAllBytes(Checkout.exampleJar("greeting")));
        sidon.program().awaitOutput("listens at .*/examples/greeting/");
    }

    @AfterAll
    static void stop() {
        sidon.close();
    }

    @Test
    void aDroppedJarAnswersTheJdksClient() throws Exception {
        assertThat(JdkPeer.askOnce(sidon.uri("/examples/greeting/de"), "Zoë")).isEqualTo("Hallo, Zoë");
    }

    @Test
    void aDroppedJarAnswersNode() throws Exception {
        String script = """
                const socket = new (require('ws'))(process.argv[1]);
                socket.on('open', () => socket.send('Zo\\u00eb'));
                socket.on('message', answer => { console.log(String(answer)); socket.close(1000); });
                socket.on('close', code => console.log(String(code)));
                """;
        assertThat(NodeScript.run(script, sidon.uri("/examples/greeting/es"))).containsExactly("Hola, Zoë", "1000");
    }

    @Test
    void aDroppedJarAnswersChromium() throws Exception {
        String script = """
                const socket = new WebSocket(args[0]);
                socket.onopen = () => socket.send('Zoë');
                return new Promise((resolve, reject) => {
                    socket.onmessage = event => resolve(event.data);
                    socket.onclose = event => reject(new Error('closed with ' + event.code));
                });
                """;
        try (Chromium browser = Chromium.start()) {
            browser.openEmptyPage();
            assertThat(browser.run(script, sidon.uri("/examples/greeting/en").toString()))
                    .isEqualTo("Hello, Zoë");
        }
    }

    @Test
    void aJarIsReplacedAndRemovedWhileOtherEndpointsKeepTheirSessions() throws Exception {
        try (JdkPeer bystander = new JdkPeer(sidon.uri("/examples/echo"))) {
            sidon.drop("hot.jar", answering("hot", "one"));
            awaitAnswer("hot", "one");
            try (JdkPeer early = new JdkPeer(sidon.uri("/hot"))) {
                sidon.drop("hot.jar", answering("hot", "two"));
                assertThat(early.next()).isEqualTo("close 1001");
            }
            awaitAnswer("hot", "two");
            Files.delete(sidon.deploy().resolve("hot.jar"));
            awaitAnswer("hot", "HTTP 404");
            assertThat(bystander.ask("undisturbed")).isEqualTo("undisturbed");
        }
    }

    @Test
    void aHalfCopiedJarIsReportedAndItsEarlierVersionKeepsItsSessions() throws Exception {
        sidon.drop("slow.jar", answering("slow", "one"));
        awaitAnswer("slow", "one");
        byte[] next = answering("slow", "two");
        try (JdkPeer peer = new JdkPeer(sidon.uri("/slow"))) {
            sidon.drop("slow.jar", Arrays.copyOf(next, next.length / 2));
            sidon.program().awaitOutput("Cannot deploy slow.jar: it is corrupt or only partly.*earlier version stays");
            assertThat(peer.ask("?")).isEqualTo("one");
        }
        sidon.drop("slow.jar", next);
        awaitAnswer("slow", "two");
    }

    @Test
    void aFileThatIsNoJarIsReportedByName() throws Exception {
        sidon.drop("page.jar", "<html>Not found</html>".getBytes(UTF_8));
        sidon.drop("empty.jar", new byte[0]);
        sidon.program().awaitOutput("Cannot deploy page.jar: it is corrupt");
        sidon.program().awaitOutput("Cannot deploy empty.jar: it is corrupt");
        assertThat(JdkPeer.askOnce(sidon.uri("/examples/echo"), "fine")).isEqualTo("fine");
    }

    @Test
    void anInvalidEndpointIsReportedWithItsClassAndMethodAndItsNeighbourRuns() throws Exception {
        String invalid = """
                package mixed;
                @jakarta.websocket.server.ServerEndpoint("/invalid")
                public class Invalid { @jakarta.websocket.OnMessage public void twice(String one, String other) {} }
                """;
        sidon.drop("mixed.jar", Jdk.jarOf(folder, "", invalid, endpoint("mixed", "\"valid\"")));
        sidon.program().awaitOutput("mixed.Invalid.*twice");
        awaitAnswer("mixed", "valid");
    }

    @Test
    void aBundleWaitsForThePlainJarThatHasThePackageItImports() throws Exception {
        String headers = """
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: needy
                Import-Package: jakarta.websocket,jakarta.websocket.server,library
                """;
        String call = "Class.forName(\"library.Words\").getField(\"WORD\").get(null).toString()";
        sidon.drop("needy.jar", Jdk.jarOf(folder, headers, endpoint("needy", call)));
        sidon.program().awaitOutput("needy.jar waits for .*library");
        for (String word : new String[] {"first", "second"}) {
            String words = "package library; public class Words { public static String WORD = \"" + word + "\"; }";
            sidon.drop("library.jar", Jdk.jarOf(folder, "", words));
            awaitAnswer("needy", word);
        }
    }

    @Test
    void aPlainJarSeesTheJdkSidonAndTheStandardClient() throws Exception {
        String names = """
                javax.crypto.Cipher.class.getSimpleName() + " " + dev.sidon.endpoint.SidonSession.class.getSimpleName()
                + " " + (jakarta.websocket.ContainerProvider.getWebSocketContainer() != null)
                """;
        sidon.drop("Sees it all (1).JAR", Jdk.jarOf(folder, "", endpoint("sees", names)));
        awaitAnswer("sees", "Cipher SidonSession true");
    }

    @Test
    void aFactoryConfigurationInTheFolderRunsASecondServerUntilItIsDeleted() throws Exception {
        sidon.drop("dev.sidon.server~second.cfg", "port = 0\nroot.path = /second\n".getBytes(UTF_8));
        URI echo = URI.create(sidon.program().awaitOutput("listens at (\\S+/second/examples/echo)"));
        try (JdkPeer peer = new JdkPeer(echo)) {
            assertThat(peer.ask("here too")).isEqualTo("here too");
            Files.delete(sidon.deploy().resolve("dev.sidon.server~second.cfg"));
            assertThat(peer.next()).isEqualTo("close 1001");
        }
    }

    private static void awaitAnswer(String name, String expected) {
        await().untilAsserted(() -> assertThat(JdkPeer.askOnce(sidon.uri("/" + name), "?"))
                .as(() -> sidon.program().output())
                .isEqualTo(expected));
    }

    private static byte[] answering(String name, String answer) throws IOException {
        return Jdk.jarOf(folder, "", endpoint(name, '"' + answer + '"'));
    }

    private static String endpoint(String name, String expression) {
        return """
                package %1$s;
                @jakarta.websocket.server.ServerEndpoint("/%1$s")
                public class Answer {
                    @jakarta.websocket.OnMessage public String answer(String question) throws Exception { return %2$s; }
                }
                """.formatted(name, expression);
    }
}
