package dev.sidon.examples.chat;

import dev.sidon.server.Page;
import dev.sidon.server.PageSource;
import dev.sidon.server.UpgradeRequest;
import java.io.IOException;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

@Component
public class ChatPage implements PageSource {
    @Override
    public Optional<Page> find(String path, UpgradeRequest request) throws IOException {
        return path.equals("/examples/chat")
                ? Optional.of(Page.ofResource("text/html", getClass(), "chat.html"))
                : Optional.empty();
    }
}
