package dev.sidon.client;

import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An endpoint that notes what happens to it. */
public class Recorder extends Endpoint {
    final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    volatile Session session;

    @Override
    public void onOpen(Session opened, EndpointConfig config) {
        session = opened;
        opened.addMessageHandler(String.class, (String text) -> events.add(text));
        events.add("open");
    }

    @Override
    public void onClose(Session closed, CloseReason reason) {
        events.add("close " + reason.getCloseCode().getCode());
    }

    String next() throws InterruptedException {
        return events.poll(20, TimeUnit.SECONDS);
    }
}
