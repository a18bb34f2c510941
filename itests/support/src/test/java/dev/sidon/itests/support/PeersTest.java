package dev.sidon.itests.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeersTest {
    @Test
    void chromiumTalksToNodeAndFailsWhenItsScriptThrows(@TempDir Path folder) throws Exception {
        try (NodeScript node = NodeScript.start("""
                        const server = new (require('ws').Server)({host: '127.0.0.1', port: 0});
                        server.on('listening', () => console.log(server.address().port));
                        server.on('connection', socket => socket.send(process.argv[1]));
                        """, "hello");
                Chromium browser = Chromium.start()) {
            browser.openEmptyPage();
            Object greeting = browser.run("""
                    const socket = new WebSocket('ws://127.0.0.1:' + args[0]);
                    return await new Promise(resolve => socket.onmessage = event => resolve(event.data));
                    """, node.nextLine());
            browser.screenshot(folder.resolve("page.png"));

            assertThat(greeting).isEqualTo("hello");
            assertThat(ImageIO.read(folder.resolve("page.png").toFile()).getWidth())
                    .isGreaterThan(1000);
            assertThatThrownBy(() -> browser.run("throw new Error('broken')")).hasMessageContaining("broken");
        }
    }

    @Test
    void aNodeScriptThatFailsFailsItsTest() throws Exception {
        assertThat(NodeScript.run("console.log(process.argv[1])", "-x")).containsExactly("-x");
        assertThatThrownBy(() -> NodeScript.run("process.exit(3)")).hasMessageContaining("exited with 3");
    }
}
