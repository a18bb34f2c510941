package dev.sidon.cdi;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.client.SidonClient;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.Context;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarTest {
    @Test
    void aWarWithWeldGetsInjectionWithNoCode(@TempDir Path folder) throws Exception {
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(folder.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        tomcat.setAddDefaultWebXmlToWebapp(false);
        Context context = tomcat.addWebapp("", warOf(folder.resolve("war"), Pilot.class, Chart.class, WarTest.class));
        ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
        Tomcat.addServlet(context, "default", new DefaultServlet()).addMapping("/");
        tomcat.start();
        try (SidonClient client = SidonClient.builder().build()) {
            CdiInstancesTest.Replies replies = new CdiInstancesTest.Replies();
            URI uri = URI.create("ws://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/pilot");

            client.connectToServer(replies, uri).getBasicRemote().sendText("Tyre");

            assertThat(replies.texts.poll(20, SECONDS)).isEqualTo("Tyre lies south");
        } finally {
            tomcat.stop();
            tomcat.destroy();
        }
    }

    private static String warOf(Path war, Class<?>... classes) throws Exception {
        for (Class<?> type : classes) {
            Path file = war.resolve("WEB-INF/classes/" + type.getName().replace('.', '/') + ".class");
            Files.createDirectories(file.getParent());
            try (InputStream bytes = type.getResourceAsStream(file.getFileName().toString())) {
                Files.copy(bytes, file);
            }
        }
        Files.createFile(war.resolve("WEB-INF/beans.xml"));
        return war.toString();
    }

    @ApplicationScoped
    public static class Chart {
        public String find(String port) {
            return port + " lies south";
        }
    }

    @ServerEndpoint("/pilot")
    public static class Pilot {
        @Inject
        Chart chart;

        @OnMessage
        public String guide(String port) {
            return chart.find(port);
        }
    }
}
