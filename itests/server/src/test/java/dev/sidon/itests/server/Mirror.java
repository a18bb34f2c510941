package dev.sidon.itests.server;

import dev.sidon.endpoint.SidonSession;
import jakarta.websocket.OnError;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;

/** Echoes, and answers a few questions about its session. */
@ServerEndpoint("/mirror/{name}")
public class Mirror {
    @OnMessage
    public String text(String message, Session session) {
        SidonSession sidon = (SidonSession) session;
        return switch (message) {
            case "user?" -> String.valueOf(session.getUserPrincipal());
            case "http?" -> sidon.httpVersion();
            case "thread?" -> Thread.currentThread().getName();
            case "fail!" -> throw new ArithmeticException("expected by the test");
            default -> message;
        };
    }

    @OnMessage
    public byte[] binary(byte[] message) {
        return message;
    }

    @OnError
    public void error(Throwable expected) {}
}
