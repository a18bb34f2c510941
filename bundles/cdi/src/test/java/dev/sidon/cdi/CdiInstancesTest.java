package dev.sidon.cdi;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.server.SidonServer;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.websocket.ClientEndpoint;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.lang.annotation.Retention;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CdiInstancesTest {
    private final Replies replies = new Replies();
    private SeContainer weld;
    private SidonServer server;

    @BeforeEach
    void start() throws Exception {
        weld = SeContainerInitializer.newInstance()
                .disableDiscovery()
                .addBeanClasses(Census.class, Part.class, Shouting.class, Injected.class, Shared.class, Failing.class)
                .addBeanClasses(Configured.class)
                .initialize();
        server = SidonServer.builder()
                .port(0)
                .instances(new CdiInstances())
                .endpoint(Injected.class)
                .endpoint(NotABean.class)
                .endpoint(Configured.class)
                .endpoint(Shared.class)
                .start();
    }

    @AfterEach
    void stop() {
        server.close();
        if (weld.isRunning()) {
            weld.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/bean", "/not-a-bean", "/configured"})
    void eachSessionIsInjectedAndInterceptedAndItsPartsEndWithIt(String path) throws Exception {
        Session first = connect(path);
        assertThat(ask(first)).isEqualTo("CONSTRUCTOR FIELD METHOD READY");
        Session second = connect(path);
        ask(second);
        assertThat(livingParts()).isEqualTo(6);

        first.close();
        await().until(() -> livingParts() == 3);
        second.close();
        await().until(() -> livingParts() == 0);
    }

    @Test
    void anApplicationScopedEndpointIsSharedAndOutlivesItsSessions() throws Exception {
        Session first = connect("/shared");
        assertThat(ask(first)).isEqualTo("1");
        first.close();
        await().until(() -> server.deployments().stream()
                .allMatch(deployment -> deployment.sessions().isEmpty()));

        assertThat(ask(connect("/shared"))).isEqualTo("2");
    }

    @Test
    void anEndpointThatFailsToStartIsNamedAndLeavesNoPartBehind() {
        InstanceSource instances = new CdiInstances(weld.getBeanManager());

        for (Class<?> type : new Class<?>[] {Failing.class, FailingNonBean.class}) {
            assertThatThrownBy(() -> instances.create(type))
                    .isInstanceOf(InstantiationException.class)
                    .hasMessageContainingAll(type.getName(), "not today");
            assertThat(livingParts()).isZero();
        }
    }

    @Test
    void anUnsatisfiedDependencyIsNamed() {
        assertThatThrownBy(() -> new CdiInstances().create(Needy.class)).hasMessageContaining("Runnable");
    }

    @Test
    void withoutAContainerTheErrorSaysWhatToDo() {
        weld.close();

        assertThatThrownBy(() -> new CdiInstances().create(Injected.class)).hasMessageContaining("add a beans.xml");
    }

    private Session connect(String path) throws Exception {
        return server.connectToServer(replies, server.uri(path));
    }

    private String ask(Session session) throws Exception {
        session.getBasicRemote().sendText("?");
        return replies.texts.poll(20, SECONDS);
    }

    private int livingParts() {
        return weld.select(Census.class).get().parts().get();
    }

    @ClientEndpoint
    public static class Replies {
        final BlockingQueue<String> texts = new LinkedBlockingQueue<>();

        @OnMessage
        public void take(String text) {
            texts.add(text);
        }
    }

    @ApplicationScoped
    public static class Census {
        private final AtomicInteger parts = new AtomicInteger();

        public AtomicInteger parts() {
            return parts;
        }
    }

    @Dependent
    public static class Part {
        @Inject
        Census census;

        @PostConstruct
        void born() {
            census.parts().incrementAndGet();
        }

        @PreDestroy
        void died() {
            census.parts().decrementAndGet();
        }

        String say(String word) {
            return word + " ";
        }
    }

    @InterceptorBinding
    @Retention(RUNTIME)
    public @interface Loud {}

    @Loud
    @Interceptor
    @Priority(Interceptor.Priority.APPLICATION)
    public static class Shouting {
        @AroundInvoke
        Object shout(InvocationContext call) throws Exception {
            return call.proceed().toString().toUpperCase(java.util.Locale.ROOT);
        }
    }

    /** Callbacks are not inherited, so each endpoint has its own. */
    public static class Wired {
        private final Part fromConstructor;
        private Part fromMethod;
        private String state = "unready";

        @Inject
        Part fromField;

        Wired(Part fromConstructor) {
            this.fromConstructor = fromConstructor;
        }

        @Inject
        void give(Part part) {
            fromMethod = part;
        }

        @PostConstruct
        void prepare() {
            state = "ready";
        }

        String describe() {
            return fromConstructor.say("constructor") + fromField.say("field") + fromMethod.say("method") + state;
        }
    }

    @Dependent
    @ServerEndpoint("/bean")
    public static class Injected extends Wired {
        @Inject
        public Injected(Part part) {
            super(part);
        }

        @Loud
        @OnMessage
        public String answer(String question) {
            return describe();
        }
    }

    @ServerEndpoint("/not-a-bean")
    public static class NotABean extends Wired {
        @Inject
        public NotABean(Part part) {
            super(part);
        }

        @Loud
        @OnMessage
        public String answer(String question) {
            return describe();
        }
    }

    /** Also a second bean of the type {@link Injected}. */
    @Dependent
    @ServerEndpoint(value = "/configured", configurator = Delegating.class)
    public static class Configured extends Injected {
        @Inject
        public Configured(Part part) {
            super(part);
        }

        @Loud
        @OnMessage
        @Override
        public String answer(String question) {
            return describe();
        }
    }

    public static class Delegating extends ServerEndpointConfig.Configurator {
        @Override
        public <T> T getEndpointInstance(Class<T> type) throws InstantiationException {
            return type.cast(super.getEndpointInstance(type));
        }
    }

    @ApplicationScoped
    @ServerEndpoint("/shared")
    public static class Shared {
        private final AtomicInteger questions = new AtomicInteger();

        @OnMessage
        public int count(String question) {
            return questions.incrementAndGet();
        }
    }

    @Dependent
    public static class Failing {
        @Inject
        Part part;

        @PostConstruct
        void refuse() {
            throw new IllegalStateException(part.say("not today"));
        }
    }

    public static class FailingNonBean extends Failing {}

    public static class Needy {
        @Inject
        Runnable missing;
    }
}
