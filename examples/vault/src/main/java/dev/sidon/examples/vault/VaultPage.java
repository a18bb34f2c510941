package dev.sidon.examples.vault;

import dev.sidon.server.Page;
import dev.sidon.server.PageSource;
import dev.sidon.server.UpgradeRequest;
import java.io.IOException;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

@Component
public class VaultPage implements PageSource {
    @Override
    public Optional<Page> find(String path, UpgradeRequest request) throws IOException {
        return path.equals("/examples/vault")
                ? Optional.of(Page.ofResource("text/html", getClass(), "vault.html"))
                : Optional.empty();
    }
}
