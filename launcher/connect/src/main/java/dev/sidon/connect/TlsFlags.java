package dev.sidon.connect;

import dev.sidon.client.Tls;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for {@code wss}. */
final class TlsFlags {
    @Option(names = "--cacert", paramLabel = "PEM", description = "Trust only these certificates.")
    @Nullable
    Path trusted;

    @Option(names = "--cert", paramLabel = "PEM", description = "Present this client certificate.")
    @Nullable
    Path certificate;

    @Option(names = "--key", paramLabel = "PEM", description = "Its key, if that is in another file.")
    @Nullable
    Path key;

    @Option(names = "--truststore", paramLabel = "FILE", description = "Like --cacert, from PKCS#12 or JKS.")
    @Nullable
    Path trustStore;

    @Option(names = "--keystore", paramLabel = "FILE", description = "Like --cert, from PKCS#12 or JKS.")
    @Nullable
    Path keyStore;

    @Option(names = "--server-name", paramLabel = "NAME", description = "Ask for and verify this name.")
    @Nullable
    String serverName;

    @Option(names = "--any-host", description = "Accept a trusted certificate for any name.")
    boolean anyHost;

    Tls toTls() throws IOException {
        if (key != null && certificate == null) {
            throw new IllegalArgumentException("--key needs --cert");
        }
        if ((trusted != null && trustStore != null) || (certificate != null && keyStore != null)) {
            throw new IllegalArgumentException("give --cacert or --truststore, and --cert or --keystore, not both");
        }
        Tls.Builder tls = Tls.builder();
        if (trusted != null) {
            tls.trust(trusted);
        }
        if (trustStore != null) {
            tls.trustStore(trustStore, passwordOf(trustStore, "SIDON_TRUSTSTORE_PASSWORD"));
        }
        if (certificate != null) {
            tls.identity(certificate, Objects.requireNonNullElse(key, certificate));
        }
        if (keyStore != null) {
            tls.keyStore(keyStore, passwordOf(keyStore, "SIDON_KEYSTORE_PASSWORD"));
        }
        if (serverName != null) {
            tls.serverName(serverName);
        }
        if (anyHost) {
            tls.hostnameVerifier((host, session) -> true);
        }
        return tls.build();
    }

    private static char[] passwordOf(Path store, String variable) {
        return Passwords.of(store.toString(), variable).toCharArray();
    }
}
