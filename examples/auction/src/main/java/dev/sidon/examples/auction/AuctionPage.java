package dev.sidon.examples.auction;

import dev.sidon.server.Page;
import dev.sidon.server.PageSource;
import dev.sidon.server.UpgradeRequest;
import java.io.IOException;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

@Component
public class AuctionPage implements PageSource {
    @Override
    public Optional<Page> find(String path, UpgradeRequest request) throws IOException {
        return path.equals("/examples/auction")
                ? Optional.of(Page.ofResource("text/html", getClass(), "auction.html"))
                : Optional.empty();
    }
}
