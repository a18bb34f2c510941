package dev.sidon.itests.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.client.SidonClient;
import dev.sidon.client.Tls;
import dev.sidon.itests.support.OpenSsl;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JettyTest {
    public static final class Echo extends Session.Listener.AbstractAutoDemanding {
        @Override
        public void onWebSocketBinary(ByteBuffer payload, Callback callback) {
            getSession().sendBinary(payload, callback);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "TLSv1.2", "TLSv1.3"})
    void messagesOfEverySizeComeBackWholeAndInOrder(String protocol, @TempDir Path folder) throws Exception {
        OpenSsl keys = OpenSsl.withAuthority(folder);
        keys.run("pkcs12 -export -in server.pem -inkey server.key -out server.p12 -passout pass:secret");
        SslContextFactory.Server ssl = new SslContextFactory.Server();
        ssl.setKeyStorePath(keys.file("server.p12").toString());
        ssl.setKeyStorePassword("secret");
        boolean plain = protocol.equals("none");
        Tls tls = Tls.builder().trust(keys.file("ca.pem")).protocols(protocol).build();

        Server jetty = new Server();
        ServerConnector connector = plain ? new ServerConnector(jetty) : new ServerConnector(jetty, ssl);
        connector.setHost("127.0.0.1");
        jetty.addConnector(connector);
        jetty.setHandler(WebSocketUpgradeHandler.from(jetty, container -> {
            container.setMaxBinaryMessageSize(4 << 20);
            container.addMapping("/", (request, response, callback) -> new Echo());
        }));
        jetty.start();
        try (SidonClient client = SidonClient.builder().options(o -> o.tls(tls)).build()) {
            Asker asker = new Asker();
            URI uri = URI.create((plain ? "ws" : "wss") + "://localhost:" + connector.getLocalPort() + "/");
            var session = client.connectToServer(asker, uri);
            int[] sizes = IntStream.rangeClosed(0, 21)
                    .flatMap(bits -> IntStream.of((1 << bits) - 1, 1 << bits))
                    .toArray();

            for (int size : sizes) {
                session.getBasicRemote().sendBinary(ByteBuffer.wrap(noise(size)));
            }

            for (int size : sizes) {
                assertThat(asker.next()).isEqualTo(noise(size));
            }
            assertThat(session.isSecure()).isEqualTo(!plain);
        } finally {
            jetty.stop();
        }
    }

    private static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }
}
