package dev.sidon.itests.client;

import dev.sidon.itests.support.NodeScript;
import dev.sidon.itests.support.OpenSsl;
import java.io.IOException;
import java.net.URI;

/**
 * Node's {@code ws} on a plain and a TLS port. It echoes, but answers {@code ?name} with that header of the request or
 * the client's address, and obeys {@code !close CODE} and {@code !drop}. It refuses /401, and ignores /silent.
 */
record NodeServer(NodeScript script, int port, int securePort) implements AutoCloseable {
    private static final String SOURCE = """
            const fs = require('fs');
            const [cert, key] = process.argv.slice(1).map(file => fs.readFileSync(file));
            const sockets = new (require('ws').WebSocketServer)({noServer: true, perMessageDeflate: true});
            const serve = (ws, request) => ws.on('error', () => {}).on('message', (data, binary) => {
              const text = binary ? '' : data.toString();
              if (text === '?address') ws.send(request.socket.remoteAddress);
              else if (text.startsWith('?')) ws.send(String(request.headers[text.slice(1)]));
              else if (text.startsWith('!close')) ws.close(Number(text.slice(7)), 'as asked');
              else if (text === '!drop') ws.terminate();
              else ws.send(data, {binary});
            });
            const upgrade = (request, socket, head) => {
              socket.on('error', () => {});
              if (request.url === '/silent') socket.resume().on('end', () => socket.destroy());
              else if (request.url === '/401' && request.headers.authorization !== 'Basic bWU6cmlnaHQ=')
                socket.resume().end('HTTP/1.1 401 No\\r\\nWWW-Authenticate: Basic\\r\\n\\r\\nwho are you?');
              else sockets.handleUpgrade(request, socket, head, ws => serve(ws, request));
            };
            const listen = server => new Promise(done => server.on('upgrade', upgrade)
              .listen(0, '127.0.0.1', 2048, () => done(console.log(String(server.address().port)))));
            listen(require('http').createServer()).then(() => listen(require('https').createServer({cert, key})));
            """;

    static NodeServer start(OpenSsl keys) throws IOException, InterruptedException {
        NodeScript script = NodeScript.start(SOURCE, keys.file("server.pem"), keys.file("server.key"));
        return new NodeServer(script, Integer.parseInt(script.nextLine()), Integer.parseInt(script.nextLine()));
    }

    URI uri(String path) {
        return URI.create("ws://127.0.0.1:" + port + path);
    }

    URI secureUri() {
        return URI.create("wss://localhost:" + securePort + "/");
    }

    @Override
    public void close() {
        script.close();
    }
}
