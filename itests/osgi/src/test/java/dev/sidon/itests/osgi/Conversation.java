package dev.sidon.itests.osgi;

import java.net.http.WebSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;

/** One connection to the relay that always has a few numbered messages under way, and checks every answer. */
final class Conversation implements WebSocket.Listener {
    private static final int UNDER_WAY = 3;

    private final CompletableFuture<Integer> outcome = new CompletableFuture<>();
    private final StringBuilder text = new StringBuilder();
    private final AtomicInteger answered = new AtomicInteger();
    private CompletableFuture<WebSocket> sending;
    private int sent;
    private volatile boolean ending;

    @Override
    public void onOpen(WebSocket socket) {
        sending = CompletableFuture.completedFuture(socket);
        for (int i = 0; i < UNDER_WAY; i++) {
            sendNext();
        }
        socket.request(Long.MAX_VALUE);
    }

    @Override
    public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
        text.append(part);
        if (last) {
            onAnswer(text.toString());
            text.setLength(0);
        }
        return null;
    }

    private void onAnswer(String answer) {
        int number = answered.incrementAndGet();
        if (!answer.equals(number + " " + number)) {
            outcome.completeExceptionally(new AssertionError("Answer " + number + " was " + answer));
        } else if (!ending) {
            sendNext();
        } else if (number == sent) {
            outcome.complete(number);
        }
    }

    private void sendNext() {
        String message = String.valueOf(++sent);
        sending = sending.thenCompose(socket -> socket.sendText(message, true));
    }

    @Override
    public CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
        outcome.completeExceptionally(new AssertionError("Closed with " + code + " " + reason));
        return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable problem) {
        outcome.completeExceptionally(problem);
    }

    /** Throws if anything has gone wrong. */
    int answered() {
        return outcome.getNow(answered.get());
    }

    /** Stops sending. Completes once every message has had its answer. */
    CompletableFuture<Integer> end() {
        ending = true;
        return outcome;
    }
}
