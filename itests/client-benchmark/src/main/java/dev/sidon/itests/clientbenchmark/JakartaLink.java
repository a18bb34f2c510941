package dev.sidon.itests.clientbenchmark;

import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.RemoteEndpoint;
import jakarta.websocket.Session;
import jakarta.websocket.WebSocketContainer;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;

/** The standard API. A lost message shows as a stall, so the sends' futures are not read. */
@SuppressWarnings("FutureReturnValueIgnored")
record JakartaLink(RemoteEndpoint.Async remote) implements Link {
    static Link connect(WebSocketContainer container, URI uri, IntConsumer received) throws Exception {
        Endpoint endpoint = new Endpoint() {
            @Override
            public void onOpen(Session session, EndpointConfig config) {
                session.addMessageHandler(String.class, (String text) -> received.accept(text.length()));
                session.addMessageHandler(ByteBuffer.class, (ByteBuffer bytes) -> received.accept(bytes.remaining()));
            }
        };
        ClientEndpointConfig config = ClientEndpointConfig.Builder.create().build();
        return new JakartaLink(container.connectToServer(endpoint, config, uri).getAsyncRemote());
    }

    @Override
    public void send(String text) {
        remote.sendText(text);
    }

    @Override
    public void send(byte[] bytes) {
        remote.sendBinary(ByteBuffer.wrap(bytes));
    }
}
