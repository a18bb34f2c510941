package dev.sidon.itests.interop;

import dev.sidon.itests.support.NodeScript;
import java.io.IOException;

/**
 * A server of Node's ws that behaves as {@link JettyEcho} does. The query's {@code deflate} gives its compression
 * options, and {@code raw} gives bytes in hex that it sends first.
 */
record NodeEcho(NodeScript script, int port) implements AutoCloseable {
    private static final String SOURCE = """
            const {WebSocketServer} = require('ws');
            const http = require('http').createServer();
            http.on('upgrade', (request, socket, head) => {
              const url = new URL(request.url, 'http://localhost');
              const server = new WebSocketServer({
                noServer: true,
                perMessageDeflate: JSON.parse(url.searchParams.get('deflate') ?? 'false'),
                handleProtocols: offered => offered.has('second') && 'second',
              });
              server.handleUpgrade(request, socket, head, ws => {
                ws.on('error', error => console.error(error));
                ws.on('message', (data, binary) =>
                    !binary && data == 'close' ? ws.close(4001, 'as asked') : ws.send(data, {binary}));
                if (url.pathname == '/report') {
                  ws.on('pong', data => console.log(`pong ${data}`));
                  ws.on('close', (code, reason) => console.log(`${code} ${reason}`));
                }
                socket.write(Buffer.from(url.searchParams.get('raw') ?? '', 'hex'));
              });
            });
            http.listen(0, '127.0.0.1', () => console.log(http.address().port));
            """;

    static NodeEcho start() throws IOException, InterruptedException {
        NodeScript script = NodeScript.start(SOURCE);
        return new NodeEcho(script, Integer.parseInt(script.nextLine()));
    }

    @Override
    public void close() {
        script.close();
    }
}
