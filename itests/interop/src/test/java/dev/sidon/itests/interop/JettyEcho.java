package dev.sidon.itests.interop;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler;

/** Jetty's own WebSocket server. It echoes, and closes with 4001 when it is told "close". */
public final class JettyEcho {
    private final Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final BlockingQueue<String> closes = new LinkedBlockingQueue<>();

    void start() throws Exception {
        server.setHandler(WebSocketUpgradeHandler.from(server, container -> {
            container.setMaxTextMessageSize(4 << 20);
            container.setMaxBinaryMessageSize(4 << 20);
            container.addMapping("/*", (request, response, callback) -> {
                if (request.hasSubProtocol("second")) {
                    response.setAcceptedSubProtocol("second");
                }
                return new Listener(request.getHttpURI().getPath().equals("/report"));
            });
        }));
        server.start();
    }

    void stop() throws Exception {
        server.stop();
    }

    int port() {
        return server.getURI().getPort();
    }

    /** The code and reason with which the next connection to {@code /report} ends. */
    String nextClose() throws InterruptedException {
        return closes.take();
    }

    public final class Listener implements Session.Listener.AutoDemanding {
        private final boolean reports;
        private Session session;

        Listener(boolean reports) {
            this.reports = reports;
        }

        @Override
        public void onWebSocketOpen(Session opened) {
            session = opened;
        }

        @Override
        public void onWebSocketText(String message) {
            if (message.equals("close")) {
                session.close(4001, "as asked", Callback.NOOP);
            } else {
                session.sendText(message, Callback.NOOP);
            }
        }

        @Override
        public void onWebSocketBinary(ByteBuffer message, Callback done) {
            session.sendBinary(message, done);
        }

        @Override
        public void onWebSocketClose(int code, String reason, Callback done) {
            if (reports) {
                closes.add(code + " " + reason);
            }
            done.succeed();
        }
    }
}
