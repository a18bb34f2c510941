package dev.sidon.server;

import java.io.IOException;
import java.util.Optional;

/**
 * Answers plain GET requests on a server's own port, so that an endpoint can come with the page that uses it. It is no
 * web server: each answer is held whole and ends its connection, and no guard is asked. It may block.
 */
@FunctionalInterface
public interface PageSource {
    /** Empty leaves the request to the other sources. The path is decoded, below the root path, with no final slash. */
    Optional<Page> find(String path, UpgradeRequest request) throws IOException;
}
