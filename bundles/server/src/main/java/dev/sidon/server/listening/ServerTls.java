package dev.sidon.server.listening;

import dev.sidon.endpoint.Settings;
import dev.sidon.server.ServerSettings;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.tls.KeyMaterial;
import dev.sidon.transport.tls.TlsPipes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** A port's TLS, from PEM files. Thread-safe. */
record ServerTls(SSLContext context, TlsPipes pipes) {
    /** Null if the settings ask for none. */
    static @Nullable ServerTls of(Settings settings, Executor workers) throws IOException {
        String certificate = settings.get(ServerSettings.TLS_CERTIFICATE);
        String key = settings.get(ServerSettings.TLS_KEY);
        if (certificate.isEmpty() && key.isEmpty()) {
            return null;
        }
        if (certificate.isEmpty() || key.isEmpty()) {
            throw new IOException("TLS needs both tls.certificate and tls.key; they may name the same file");
        }
        return new ServerTls(
                KeyMaterial.context(KeyMaterial.identity(Path.of(certificate), Path.of(key)), null),
                new TlsPipes(workers));
    }

    Pipe secure(Pipe raw) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        return pipes.secure(raw, engine);
    }
}
