package dev.sidon.examples.auction;

import dev.sidon.whiteboard.WebSocketEndpoint;
import jakarta.websocket.DecodeException;
import jakarta.websocket.OnError;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import org.osgi.service.component.annotations.Component;

/** Takes and sends {@link Bid} objects. A bidder's mistakes are answered with a line that starts with {@code !}. */
@Component(service = Auction.class)
@WebSocketEndpoint
@ServerEndpoint(value = "/examples/auction/bids", decoders = Bid.Reading.class, encoders = Bid.Writing.class)
public class Auction {
    private Bid highest = new Bid(0, "nobody");

    @OnOpen
    public synchronized void arrive(Session session) {
        tellHighest(session);
    }

    @OnMessage(maxMessageSize = 256)
    public synchronized void bid(Bid bid, Session session) {
        if (bid.amount() <= highest.amount()) {
            refuse(session, "Bid more than " + highest.amount());
            return;
        }
        highest = bid;
        session.getOpenSessions().forEach(this::tellHighest);
    }

    @OnError
    public void failed(Session session, Throwable failure) {
        if (failure instanceof DecodeException) {
            refuse(session, String.valueOf(failure.getMessage()));
        }
    }

    private void tellHighest(Session session) {
        try {
            session.getAsyncRemote().sendObject(highest, result -> {});
        } catch (IllegalStateException closedMeanwhile) {
            // It has no more use for bids.
        }
    }

    private static void refuse(Session session, String reason) {
        session.getAsyncRemote().sendText("!" + reason, result -> {});
    }
}
