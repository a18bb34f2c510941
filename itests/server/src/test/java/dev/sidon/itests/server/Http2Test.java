package dev.sidon.itests.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.endpoint.SidonSession;
import dev.sidon.itests.support.Chromium;
import dev.sidon.itests.support.NodeScript;
import dev.sidon.itests.support.OpenSsl;
import dev.sidon.server.EndpointDefinition;
import dev.sidon.server.Page;
import dev.sidon.server.SidonServer;
import dev.sidon.server.Verdict;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Http2Test {
    /** Node's own HTTP/2, with just enough of WebSocket framing on top. */
    private static final String CLIENT = """
            const http2 = require('http2'), {once} = require('events');
            const connection = http2.connect('https://localhost:' + process.argv[1], {ca: require('fs').readFileSync(process.argv[2])});
            const open = (path, more) => connection.request({':method': 'CONNECT', ':protocol': 'websocket',
                ':scheme': 'https', ':path': path, 'sec-websocket-version': '13', ...more}).on('error', () => {});
            const frame = text => Buffer.concat([Buffer.of(0x81, 0x80 | text.length, 0, 0, 0, 0), Buffer.from(text)]);
            const ask = async (stream, text) => (stream.write(frame(text)), (await once(stream, 'data'))[0].subarray(2).toString());
            const status = async stream => (await once(stream, 'response'))[0][':status'];
            once(connection, 'remoteSettings').then(async ([settings]) => { %s }).then(() => process.exit());
            """;

    private final BlockingQueue<SidonSession> held = new LinkedBlockingQueue<>();
    private final BlockingQueue<Integer> closes = new LinkedBlockingQueue<>();
    private final AtomicInteger received = new AtomicInteger();

    @AutoClose
    private SidonServer server;

    private OpenSsl keys;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        keys = OpenSsl.withAuthority(folder);
        server = SidonServer.builder()
                .port(0)
                .set("transport", "netty")
                .set("tls.certificate", keys.file("server.pem").toString())
                .set("tls.key", keys.file("server.key").toString())
                .endpoint(Mirror.class)
                .endpoint(EndpointDefinition.of(Held.class, "/held")
                        .withInstances(type -> InstanceSource.Instance.of(new Held())))
                .guard(request -> request.getHeaders().containsKey("Cookie")
                        ? Verdict.admit(request.getHeaders().get("Cookie").toString())
                        : Verdict.pass())
                .pages((path, request) -> Optional.of(Page.of("text/html", "<title>HTTP/2</title>")))
                .start();
    }

    @Test
    void chromiumOpensAWebSocketOverHttp2() throws Exception {
        try (Chromium browser = Chromium.start("--ignore-certificate-errors")) {
            browser.open(URI.create("https://localhost:" + server.port() + "/"));

            assertThat(browser.run("""
                    const socket = new WebSocket(`wss://${location.host}/mirror/a`);
                    const next = type => new Promise(resolve => socket['on' + type] = resolve);
                    const ask = async message => (socket.send(message), (await next('message')).data);
                    await next('open');
                    const large = Array.from({length: 200000}, () => Math.random().toString(36).slice(2)).join('');
                    const answers = [await ask('http?'), await ask(large) === large];
                    socket.close(4000);
                    const {code, wasClean} = await next('close');
                    return [...answers, code, wasClean];
                    """)).isEqualTo(List.of("HTTP/2", true, 4000L, true));
        }
    }

    @Test
    void streamsPassTheSameChecksAsOtherHandshakes() throws Exception {
        try (NodeScript node = node("""
                console.log(await status(open('/nowhere')), await status(open('/mirror/a', {'sec-websocket-version': '8'})));
                console.log((await ask(open('/mirror/a', {cookie: ['a=1', 'b=2']}), 'user?')).match(/\\[a.*?]/)[0]);
                console.log(settings.maxConcurrentStreams);
                """)) {
            assertThat(List.of(node.nextLine(), node.nextLine(), node.nextLine()))
                    .containsExactly("404 426", "[a=1; b=2]", "100");
        }
    }

    @Test
    void aPausedSessionHoldsItsOwnStreamBackAndAResetEndsIt() throws Exception {
        try (NodeScript node = node("""
                const slow = open('/held'), quick = open('/mirror/a');
                let taken = false;
                slow.write(Buffer.concat(Array(20000).fill(frame('x'.repeat(100)))), () => taken = true);
                for (let i = 0; i < 300; i++) await ask(quick, 'hello');
                console.log(taken);
                await once(process.stdin, 'data');
                slow.destroy(new Error('reset'));
                await once(process.stdin, 'data');
                """)) {
            assertThat(node.nextLine())
                    .as("whether the paused stream took 2 MB")
                    .isEqualTo("false");
            held.take().resumeReading();
            await().until(() -> received.get() == 20_000);
            node.send("reset");
            assertThat(closes.take()).isEqualTo(1006);
        }
    }

    @Test
    void aFloodOfResetsEndsTheConnection() throws Exception {
        try (NodeScript node = node("""
                connection.on('error', () => {});
                let ended = false, resets = 0;
                connection.on('goaway', () => ended = true).on('close', () => ended = true);
                for (; !ended && resets < 2000; resets++) {
                  const stream = open('/mirror/a');
                  await new Promise(resolve => stream.on('response', resolve).on('close', resolve));
                  stream.destroy(new Error('reset'));
                }
                console.log(resets);
                """)) {
            assertThat(Integer.parseInt(node.nextLine())).isBetween(100, 300);
        }
    }

    private NodeScript node(String body) throws Exception {
        return NodeScript.start(CLIENT.formatted(body), server.port(), keys.file("ca.pem"));
    }

    private final class Held extends Endpoint {
        @Override
        public void onOpen(Session session, EndpointConfig config) {
            ((SidonSession) session).pauseReading();
            session.addMessageHandler(String.class, text -> received.incrementAndGet());
            held.add((SidonSession) session);
        }

        @Override
        public void onClose(Session session, CloseReason reason) {
            closes.add(reason.getCloseCode().getCode());
        }
    }
}
