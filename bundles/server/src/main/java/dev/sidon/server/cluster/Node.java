package dev.sidon.server.cluster;

import static dev.sidon.server.ServerSettings.CLUSTER_HOST;
import static dev.sidon.server.ServerSettings.CLUSTER_MAX_BACKLOG;
import static dev.sidon.server.ServerSettings.CLUSTER_MEMBERS;
import static dev.sidon.server.ServerSettings.CLUSTER_NAME;
import static dev.sidon.server.ServerSettings.CLUSTER_PORT;
import static dev.sidon.server.ServerSettings.CLUSTER_TIMEOUT;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.Engine;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.endpoint.engine.Waiting;
import dev.sidon.server.Cluster;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A server as one of a cluster, which it joins and leaves as its settings say. Thread-safe. */
public final class Node {
    /** What other nodes' notes do here. Nothing may block. */
    public interface Local {
        void publish(String topic, Object message);

        Optional<SessionGroup> groupAt(String route);
    }

    private record Question(String node, CompletableFuture<List<String>> answer) {}

    private record Terms(Cluster.Provider provider, List<?> settings) {}

    private final Engine engine;
    private final Supplier<Settings> settings;
    private final Local local;
    private final Answers answers;
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, Question> open = new ConcurrentHashMap<>();
    private volatile @Nullable Courier courier;
    private @Nullable Terms terms;
    private CompletableFuture<?> left = CompletableFuture.completedFuture(true);

    public Node(Engine engine, Supplier<Settings> settings, Local local) {
        this.engine = engine;
        this.settings = settings;
        this.local = local;
        this.answers = new Answers(engine, local);
    }

    /** Joins in the background, so that local traffic never waits. With null, leaves. */
    @SuppressWarnings("FutureReturnValueIgnored") // the courier reports how it went
    public synchronized void follow(Cluster.@Nullable Provider provider) {
        Settings current = settings.get();
        Terms wanted = provider == null || !provider.appliesTo(current)
                ? null
                : new Terms(
                        provider,
                        Stream.of(CLUSTER_MEMBERS, CLUSTER_HOST, CLUSTER_PORT, CLUSTER_NAME)
                                .map(current::text)
                                .toList());
        if (Objects.equals(wanted, terms)) {
            return;
        }
        Courier old = courier;
        left = old == null ? left : old.leave();
        terms = wanted;
        Courier fresh = wanted == null ? null : new Courier(engine, numbers, new Mailbox());
        courier = fresh;
        if (wanted != null && fresh != null) {
            left.whenCompleteAsync((done, failure) -> fresh.join(wanted.provider(), current), engine.workers());
        }
    }

    /** Leaves, and waits for that for {@code cluster.timeout} at most. */
    public synchronized void close() {
        follow(null);
        Waiting.forAll(List.of(left), settings.get().get(CLUSTER_TIMEOUT));
    }

    public void relayPublish(String topic, Object message) {
        relay(Note.Kind.PUBLISH, topic, message);
    }

    public void relayBroadcast(String route, Object message) {
        relay(Note.Kind.BROADCAST, route, message);
    }

    Set<String> nodes() {
        Courier current = courier;
        Set<String> nodes = new TreeSet<>(current == null ? Set.of() : current.others());
        nodes.add(engine.id());
        return nodes;
    }

    /** Empty for a server that is to run alone. Waits for the join. */
    Optional<Cluster> cluster() {
        Courier current = courier;
        if (current == null) {
            return Optional.empty();
        }
        Waiting.forAll(List.of(current.joined()), settings.get().get(CLUSTER_TIMEOUT));
        if (!current.joined().isDone() || current.joined().isCompletedExceptionally()) {
            throw new IllegalStateException("the server has not joined its cluster; its log says how that goes");
        }
        return Optional.of(current.joined().join());
    }

    /** An unknown node answers with nothing. The future completes on a worker, or at once. */
    @SuppressWarnings("FutureReturnValueIgnored") // the stage only cleans up
    CompletableFuture<List<String>> ask(String node, Note question) {
        Courier current = courier;
        if (node.equals(engine.id())) {
            return CompletableFuture.completedFuture(question).thenApply(answers::to);
        }
        if (current == null || !current.others().contains(node)) {
            return CompletableFuture.completedFuture(List.of());
        }
        long id = numbers.incrementAndGet();
        CompletableFuture<List<String>> answer = new CompletableFuture<>();
        open.put(id, new Question(node, answer));
        Future<?> timeout = engine.schedule(
                settings.get().get(CLUSTER_TIMEOUT),
                () -> fail(id, "node " + node + " did not answer within cluster.timeout"));
        answer.whenComplete((words, failure) -> timeout.cancel(false));
        if (!current.post(node, question.numbered(id), maxBacklog())) {
            fail(id, "node " + node + " is more than cluster.max.backlog behind");
        }
        return answer;
    }

    private void relay(Note.Kind kind, String subject, Object message) {
        Courier current = courier;
        if (current != null) {
            current.postToAll(Note.carrying(kind, subject, message), maxBacklog());
        }
    }

    private long maxBacklog() {
        return settings.get().get(CLUSTER_MAX_BACKLOG);
    }

    private void fail(long id, String reason) {
        settle(id, answer -> answer.completeExceptionally(new IOException(reason)));
    }

    private void settle(long id, Consumer<CompletableFuture<List<String>>> outcome) {
        Question question = open.remove(id);
        if (question != null) {
            engine.workers().execute(() -> outcome.accept(question.answer()));
        }
    }

    private final class Mailbox implements Courier.Addressee {
        @Override
        public void onNote(String from, Note note) {
            switch (note.kind()) {
                case PUBLISH -> local.publish(note.subject(), note.message());
                case BROADCAST -> local.groupAt(note.subject()).ifPresent(group -> group.broadcastHere(note.message()));
                case ANSWER -> settle(note.id(), answer -> answer.complete(note.words()));
                case FAILURE -> fail(note.id(), note.subject());
                default ->
                    Optional.ofNullable(courier).ifPresent(current -> current.post(from, replyTo(note), maxBacklog()));
            }
        }

        @Override
        public void onNodeLeft(String node) {
            open.forEach((id, question) -> {
                if (question.node().equals(node)) {
                    fail(id, "node " + node + " has left the cluster");
                }
            });
        }

        private Note replyTo(Note question) {
            try {
                return new Note(Note.Kind.ANSWER, question.id(), answers.to(question), "");
            } catch (RuntimeException e) {
                return Note.of(Note.Kind.FAILURE, String.valueOf(e.getMessage()))
                        .numbered(question.id());
            }
        }
    }
}
