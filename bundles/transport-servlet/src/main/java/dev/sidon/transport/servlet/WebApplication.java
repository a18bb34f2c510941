package dev.sidon.transport.servlet;

import dev.sidon.endpoint.InstanceSource;
import dev.sidon.server.HttpUpgrader;
import dev.sidon.server.ServerBuilder;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.SidonServer;
import dev.sidon.server.Upgrade;
import dev.sidon.transport.servlet.pipe.PipeHandler;
import dev.sidon.transport.servlet.pipe.PipeThreads;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One web application's server, and the answers that it gives through the servlet container. Thread-safe. */
final class WebApplication implements HttpUpgrader, ServletContextListener {
    /** What a request gets that is no valid handshake, whichever endpoint it is for. */
    private static final Set<Integer> MALFORMED = Set.of(400, 405, 426);

    private final PipeThreads threads = new PipeThreads();
    private final Logins logins = new Logins();
    private final SidonServer server;
    private volatile boolean started;
    private volatile @Nullable DeploymentException refusedAtStart;

    private WebApplication(ServerBuilder builder) throws DeploymentException {
        this.server = builder.hosted(this);
    }

    static WebApplication start(ServletContext context, ScannedClasses classes) throws DeploymentException {
        ServerBuilder builder =
                SidonServer.builder().name(context.getContextPath() + "/").settings(ContextSettings.of(context));
        ServiceLoader.load(InstanceSource.class).findFirst().ifPresent(builder::instances);
        WebApplication application = new WebApplication(builder);
        try {
            classes.deployTo(application.server);
            return application;
        } catch (DeploymentException | RuntimeException e) {
            application.server.close();
            throw e;
        }
    }

    SidonServer server() {
        return server;
    }

    Logins logins() {
        return logins;
    }

    /** Ends the deployment phase, in which any invalid endpoint halts the application (section 5.2.1). */
    void finishStarting() throws ServletException {
        started = true;
        DeploymentException refused = refusedAtStart;
        if (refused != null) {
            throw new ServletException(refused.getMessage(), refused);
        }
    }

    @Override
    public void onRefused(DeploymentException refusal) {
        if (!started && refusedAtStart == null) {
            refusedAtStart = refusal;
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        stop();
    }

    void stop() {
        server.close();
        threads.close();
    }

    @Override
    public void upgrade(
            SidonServer caller,
            Object request,
            Object response,
            ServerEndpointConfig config,
            Map<String, String> pathParameters)
            throws IOException, DeploymentException {
        if (!(request instanceof HttpServletRequest asked && response instanceof HttpServletResponse answer)) {
            throw new DeploymentException("Pass an HttpServletRequest and its HttpServletResponse");
        }
        Upgrade upgrade;
        try (ServletHandshake handshake = ServletHandshake.of(asked)) {
            upgrade = caller.upgrade(handshake, config, pathParameters);
        }
        if (upgrade instanceof Upgrade.Refused refused && MALFORMED.contains(refused.status())) {
            throw new IllegalStateException(refused.reason());
        }
        try {
            respond(upgrade, asked, answer);
        } catch (ServletException e) {
            throw new DeploymentException("The servlet container cannot upgrade this request: " + e.getMessage(), e);
        }
    }

    void respond(Upgrade upgrade, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (upgrade instanceof Upgrade.Accepted accepted) {
            accept(accepted, request);
            response.setStatus(HttpServletResponse.SC_SWITCHING_PROTOCOLS);
            copy(accepted.headers(), response);
        } else if (upgrade instanceof Upgrade.Refused refused) {
            response.setStatus(refused.status());
            copy(refused.headers(), response);
            response.setContentType("text/plain; charset=utf-8");
            response.setHeader("X-Content-Type-Options", "nosniff");
            response.getWriter().println(refused.reason());
        }
    }

    private void accept(Upgrade.Accepted accepted, HttpServletRequest request) throws IOException, ServletException {
        PipeHandler handler;
        try {
            handler = PipeHandler.upgrade(request, threads, server.settings().get(ServerSettings.HANDSHAKE_TIMEOUT));
        } catch (IOException | ServletException | RuntimeException e) {
            accepted.abandon();
            throw e;
        }
        // The endpoint's open method may block, so it stays off the container's thread.
        CompletableFuture<Session> session = handler.pipe().thenApplyAsync(accepted::open, threads);
        HttpSession login = request.getUserPrincipal() == null ? null : request.getSession(false);
        Runnable untie = login == null ? () -> {} : logins.tie(login, session);
        var unused = handler.closed().thenCompose(closed -> session).whenComplete((opened, failure) -> {
            accepted.abandon();
            untie.run();
        });
    }

    /** Cookies add to those that the container has set. */
    private static void copy(Map<String, List<String>> headers, HttpServletResponse response) {
        headers.forEach((name, values) -> {
            boolean adding = name.equalsIgnoreCase("Set-Cookie");
            for (String value : values) {
                if (adding) {
                    response.addHeader(name, value);
                } else {
                    response.setHeader(name, value);
                }
                adding = true;
            }
        });
    }
}
