package dev.sidon.itests.interop;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.endpoint.SidonSession;
import dev.sidon.server.SidonServer;
import dev.sidon.transport.servlet.SidonInitializer;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.catalina.Context;
import org.apache.catalina.Wrapper;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Configuration;
import org.springframework.messaging.converter.StringMessageConverter;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.messaging.simp.stomp.StompFrameHandler;
import org.springframework.messaging.simp.stomp.StompHeaders;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.socket.BinaryMessage;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.adapter.NativeWebSocketSession;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.handler.AbstractWebSocketHandler;
import org.springframework.web.socket.messaging.WebSocketStompClient;

/** Spring is given no word of Sidon: it finds the client through {@code ContainerProvider}. */
class SpringTest {
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

    @Test
    void theStandardClientRunsOnSidon() throws Exception {
        AbstractWebSocketHandler handler = new AbstractWebSocketHandler() {
            @Override
            public void handleMessage(WebSocketSession session, WebSocketMessage<?> message) {
                events.add(message.getPayload());
            }

            @Override
            public void afterConnectionClosed(WebSocketSession session, CloseStatus status) {
                events.add(status);
            }
        };
        try (SidonServer server =
                SidonServer.builder().port(0).endpoint(Echo.class).start()) {
            WebSocketSession session = new StandardWebSocketClient()
                    .execute(handler, null, server.uri("/echo"))
                    .get();
            assertThat(((NativeWebSocketSession) session).getNativeSession()).isInstanceOf(SidonSession.class);

            session.sendMessage(new TextMessage("grüße"));
            assertThat(events.poll(20, SECONDS)).isEqualTo("grüße");
            session.sendMessage(new BinaryMessage(new byte[] {1, 2, 3}));
            assertThat(events.poll(20, SECONDS)).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2, 3}));
            session.close(new CloseStatus(4000, "done"));
            assertThat(events.poll(20, SECONDS)).isEqualTo(new CloseStatus(4000, "done"));
        }
    }

    @Test
    void theStompClientTalksToSpringsBrokerWithSidonAtBothEnds(@TempDir Path folder) throws Exception {
        Tomcat tomcat = startBroker(folder);
        try {
            WebSocketStompClient client = new WebSocketStompClient(new StandardWebSocketClient());
            client.setMessageConverter(new StringMessageConverter());
            String url = "ws://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/stomp";
            StompSession session = client.connectAsync(url, new StompSessionHandlerAdapter() {})
                    .get();

            session.subscribe("/topic/tides", new StompFrameHandler() {
                @Override
                public Type getPayloadType(StompHeaders headers) {
                    return String.class;
                }

                @Override
                public void handleFrame(StompHeaders headers, Object payload) {
                    events.add(payload);
                }
            });
            session.send("/topic/tides", "high");
            session.send("/topic/tides", "low ".repeat(10_000));

            assertThat(events.poll(20, SECONDS)).isEqualTo("high");
            assertThat(events.poll(20, SECONDS)).isEqualTo("low ".repeat(10_000));
            session.disconnect();
        } finally {
            tomcat.stop();
            tomcat.destroy();
        }
    }

    private static Tomcat startBroker(Path folder) throws Exception {
        AnnotationConfigWebApplicationContext spring = new AnnotationConfigWebApplicationContext();
        spring.register(Broker.class);
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(folder.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Context context = tomcat.addContext("", null);
        context.addServletContainerInitializer(new SidonInitializer(), null);
        Wrapper dispatcher = Tomcat.addServlet(context, "spring", new DispatcherServlet(spring));
        dispatcher.addMapping("/");
        dispatcher.setLoadOnStartup(1);
        tomcat.start();
        return tomcat;
    }

    @Configuration
    @EnableWebSocketMessageBroker
    public static class Broker implements WebSocketMessageBrokerConfigurer {
        @Override
        public void registerStompEndpoints(StompEndpointRegistry registry) {
            registry.setPreserveReceiveOrder(true).addEndpoint("/stomp");
        }

        @Override
        public void configureMessageBroker(MessageBrokerRegistry registry) {
            registry.setPreservePublishOrder(true).enableSimpleBroker("/topic");
        }
    }
}
