package dev.sidon.server.listening;

import dev.sidon.framing.http.Syntax;
import dev.sidon.server.Page;
import dev.sidon.server.PageSource;
import dev.sidon.server.deploy.Deployments;
import dev.sidon.server.handshake.ParsedRequest;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server's sources of pages. Thread-safe. */
public final class Pages {
    private static final System.Logger LOG = System.getLogger(Pages.class.getName());

    private final Deployments deployments;
    private final List<PageSource> sources = new CopyOnWriteArrayList<>();

    public Pages(Deployments deployments) {
        this.deployments = deployments;
    }

    public void add(PageSource source) {
        sources.add(source);
    }

    public void remove(PageSource source) {
        sources.remove(source);
    }

    boolean mayAnswer(ParsedRequest request) {
        return !sources.isEmpty()
                && request.method().equals("GET")
                && request.head().headers().first("Upgrade") == null;
    }

    /** Runs users' code, and so may block. */
    Optional<Page> find(ParsedRequest request) {
        return deployments
                .belowRoot(request.path())
                .flatMap(segments -> find("/" + String.join("/", segments), request));
    }

    private Optional<Page> find(String path, ParsedRequest request) {
        try {
            for (PageSource source : sources) {
                Optional<Page> page = source.find(path, request);
                if (page.isPresent()) {
                    return page;
                }
            }
            return Optional.empty();
        } catch (IOException | RuntimeException | LinkageError e) {
            LOG.log(Level.WARNING, "The page " + Syntax.shown(path) + " failed", e);
            return Optional.of(Page.of("text/plain", "the page failed; the server's log says why\n")
                    .withStatus(500));
        }
    }
}
