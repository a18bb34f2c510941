package dev.sidon.transport.servlet;

import dev.sidon.framing.http.BadHandshake;
import dev.sidon.server.Upgrade;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;

/** Takes the handshakes for deployed endpoints, and passes every other request on. */
final class HandshakeFilter extends HttpFilter {
    private static final long serialVersionUID = 1L;

    private final transient WebApplication application;

    HandshakeFilter(WebApplication application) {
        this.application = application;
    }

    /** Filters start after all listeners. */
    @Override
    public void init(FilterConfig config) throws ServletException {
        application.finishStarting();
    }

    /** Filters stop before any listener, so that close methods still find what the listeners set up, such as CDI. */
    @Override
    public void destroy() {
        application.stop();
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (asksForWebSocket(request) && hasEndpoint(ServletHandshake.pathOf(request))) {
            application.respond(answer(request), request, response);
        } else {
            chain.doFilter(request, response);
        }
    }

    private Upgrade answer(HttpServletRequest request) {
        try (ServletHandshake handshake = ServletHandshake.of(request)) {
            return application.server().upgrade(handshake);
        } catch (BadHandshake fault) {
            return new Upgrade.Refused(fault.status(), Map.of(), String.valueOf(fault.getMessage()));
        }
    }

    /** A security constraint on {@code /a} does not cover {@code /a/}, so here a trailing slash must be as declared. */
    private boolean hasEndpoint(String path) {
        return application
                .server()
                .find(path)
                .filter(endpoint -> endpoint.path().endsWith("/") == path.endsWith("/"))
                .isPresent();
    }

    private static boolean asksForWebSocket(HttpServletRequest request) {
        String upgrade = request.getHeader("Upgrade");
        return upgrade != null && upgrade.toLowerCase(Locale.ROOT).contains("websocket");
    }
}
