package dev.sidon.itests.clientbenchmark;

import dev.sidon.server.SidonServer;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** The server for all clients. It prints its address, and runs until its input ends. */
@ServerEndpoint("/echo")
public final class EchoServer {
    public static void main(String[] arguments) throws Exception {
        try (SidonServer server =
                SidonServer.builder().port(0).endpoint(EchoServer.class).start()) {
            System.out.println(server.uri("/echo"));
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    @OnMessage
    public String text(String text) {
        return text;
    }

    @OnMessage
    public ByteBuffer binary(ByteBuffer bytes) {
        return bytes;
    }
}
