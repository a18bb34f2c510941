package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.itests.support.JdkPeer;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

class HandoverTest {
    private static final int CONNECTIONS = 200;
    private static final int UPDATES = 100;

    @AutoClose
    private final Osgi osgi = new Osgi();

    @Test
    void aHundredUpdatesUnderTrafficDropNoConnectionLoseNoMessageAndLeakNoClassLoader() throws Exception {
        osgi.serve();
        Bundle relay = osgi.startFixture("relay");
        try (JdkPeer watcher = osgi.connect("/relay")) {
            assertThat(watcher.ask("handed over?")).isEqualTo("false");
            List<Conversation> conversations = converse(osgi.uri("/relay"));
            List<WeakReference<ClassLoader>> oldLoaders = new ArrayList<>();

            for (int update = 0; update < UPDATES; update++) {
                oldLoaders.add(
                        new WeakReference<>(relay.adapt(BundleWiring.class).getClassLoader()));
                relay.update(Fixtures.bundle("relay"));
                // Every other successor is itself replaced at once, perhaps while sessions are on their way to it.
                if (update % 2 == 1) {
                    osgi.refresh(relay);
                    assertThat(watcher.ask("handed over?")).isEqualTo("true");
                    awaitProgress(conversations);
                }
            }

            for (CompletableFuture<Integer> outcome :
                    conversations.stream().map(Conversation::end).toList()) {
                assertThat(outcome.get(30, TimeUnit.SECONDS)).isGreaterThan(UPDATES / 2);
            }
            assertThat(osgi.server("default").endpoints.get(0).sessions).isEqualTo(CONNECTIONS + 1);
            await().untilAsserted(() -> {
                System.gc();
                assertThat(oldLoaders)
                        .filteredOn(loader -> !loader.refersTo(null))
                        .isEmpty();
            });
        }
    }

    private static List<Conversation> converse(URI relay) {
        HttpClient client =
                HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
        List<Conversation> conversations =
                Stream.generate(Conversation::new).limit(CONNECTIONS).toList();
        conversations.stream()
                .map(each -> client.newWebSocketBuilder().buildAsync(relay, each))
                .toList()
                .forEach(CompletableFuture::join);
        return conversations;
    }

    private static void awaitProgress(List<Conversation> conversations) {
        int[] before = conversations.stream().mapToInt(Conversation::answered).toArray();
        await().until(() -> IntStream.range(0, CONNECTIONS)
                .allMatch(i -> conversations.get(i).answered() > before[i]));
    }
}
