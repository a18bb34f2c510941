package dev.sidon.examples.board;

import dev.sidon.server.Page;
import dev.sidon.server.PageSource;
import dev.sidon.server.UpgradeRequest;
import java.io.IOException;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

@Component
public class BoardPage implements PageSource {
    @Override
    public Optional<Page> find(String path, UpgradeRequest request) throws IOException {
        return path.equals("/examples/board")
                ? Optional.of(Page.ofResource("text/html", getClass(), "board.html"))
                : Optional.empty();
    }
}
