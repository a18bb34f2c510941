package dev.sidon.console.page;

import dev.sidon.server.Page;
import java.io.IOException;
import java.util.Map;

/** The files of the page. They hold no figure, so they need no token. */
public final class Assets {
    private Assets() {}

    public static Map<String, Page> byPath() throws IOException {
        return Map.of(
                "/", Page.ofResource("text/html", Assets.class, "console.html"),
                "/console.css", Page.ofResource("text/css", Assets.class, "console.css"),
                "/console.js", Page.ofResource("text/javascript", Assets.class, "console.js"));
    }
}
