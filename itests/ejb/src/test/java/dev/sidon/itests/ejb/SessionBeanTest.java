package dev.sidon.itests.ejb;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sidon.cdi.CdiInstances;
import dev.sidon.server.SidonServer;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Stateful;
import jakarta.ejb.Stateless;
import jakarta.ejb.embeddable.EJBContainer;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.openejb.loader.SystemInstance;
import org.apache.openejb.spi.ContainerSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SessionBeanTest {
    private static EJBContainer openEjb;
    private static SidonServer server;

    private final Replies replies = new Replies();

    @BeforeAll
    static void start() throws Exception {
        openEjb = EJBContainer.createEJBContainer(Map.of(EJBContainer.MODULES, new File("target/test-classes")));
        // As in an application server, endpoints are deployed with the application's context class loader.
        ContainerSystem containers = SystemInstance.get().getComponent(ContainerSystem.class);
        Thread.currentThread()
                .setContextClassLoader(containers.getAppContexts().get(0).getClassLoader());
        server = SidonServer.builder()
                .port(0)
                .instances(new CdiInstances())
                .endpoint(Counter.class)
                .endpoint(Transacted.class)
                .endpoint(Basket.class)
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
        openEjb.close();
    }

    @Test
    void aSingletonIsOneForAllSessionsAndForTheRestOfTheApplication() throws Exception {
        Session first = connect("/singleton");
        assertThat(ask(first, "5")).isEqualTo("5");
        first.close();

        assertThat(ask(connect("/singleton"), "2")).isEqualTo("7");
        assertThat(CDI.current().select(Counter.class).get().add(1)).isEqualTo(8);
    }

    @Test
    void aStatelessBeanAnswersWithinATransaction() throws Exception {
        assertThat(ask(connect("/stateless"), "?")).isEqualTo("true");
    }

    @Test
    void aStatefulBeanBelongsToItsSessionAndIsRemovedWithIt() throws Exception {
        Session first = connect("/stateful");
        Session second = connect("/stateful");
        ask(first, "figs");
        assertThat(ask(second, "salt")).isEqualTo("[salt]");
        assertThat(ask(first, "oil")).isEqualTo("[figs, oil]");

        first.close();

        Ledger ledger = CDI.current().select(Ledger.class).get();
        await().untilAsserted(() -> assertThat(ledger.entries()).containsExactly("[figs, oil]"));
        assertThat(ask(second, "wine")).isEqualTo("[salt, wine]");
    }

    private Session connect(String path) throws Exception {
        return server.connectToServer(replies, server.uri(path));
    }

    private String ask(Session session, String question) throws Exception {
        session.getBasicRemote().sendText(question);
        return replies.texts.poll(20, SECONDS);
    }

    @ClientEndpoint
    public static class Replies {
        final BlockingQueue<String> texts = new LinkedBlockingQueue<>();

        @OnMessage
        public void take(String text) {
            texts.add(text);
        }
    }

    @Singleton
    @ServerEndpoint("/singleton")
    public static class Counter {
        private int total;

        @OnMessage
        public int add(int amount) {
            total += amount;
            return total;
        }
    }

    @Stateless
    @ServerEndpoint("/stateless")
    public static class Transacted {
        @Resource
        TransactionSynchronizationRegistry transactions;

        @OnMessage
        public boolean inTransaction(String question) {
            return transactions.getTransactionStatus() == Status.STATUS_ACTIVE;
        }
    }

    @Stateful
    @ServerEndpoint("/stateful")
    public static class Basket {
        private final List<String> goods = new ArrayList<>();

        @EJB
        Ledger ledger;

        @OnMessage
        public String put(String good) {
            goods.add(good);
            return goods.toString();
        }

        @PreDestroy
        void checkOut() {
            ledger.enter(goods.toString());
        }
    }

    @Singleton
    public static class Ledger {
        private final List<String> entries = new ArrayList<>();

        public void enter(String entry) {
            entries.add(entry);
        }

        public List<String> entries() {
            return List.copyOf(entries);
        }
    }
}
