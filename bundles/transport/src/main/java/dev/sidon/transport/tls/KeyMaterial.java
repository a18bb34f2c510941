package dev.sidon.transport.tls;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Loads keys and trusted certificates. Each error names the file and what is wrong with it. */
public final class KeyMaterial {
    private static final int MAX_PEM_SIZE = 4 * 1024 * 1024;

    private KeyMaterial() {}

    /** Reads a PEM chain, own certificate first, and its unencrypted PKCS#8, PKCS#1 or SEC1 key. One file may hold both. */
    public static KeyManager[] identity(Path certificateFile, Path keyFile) throws IOException {
        List<Certificate> chain = pem(certificateFile).certificates();
        PublicKey publicKey = chain.get(0).getPublicKey();
        PrivateKey key = pem(keyFile).privateKey(publicKey);
        try {
            if (!belongTogether(key, publicKey)) {
                throw new IOException(keyFile + " is not the key of the first certificate in " + certificateFile);
            }
            // JKS, because PKCS#12 would spend tens of milliseconds on encrypting a key that never leaves memory.
            KeyStore store = emptyStore();
            store.setKeyEntry("identity", key, new char[0], chain.toArray(Certificate[]::new));
            return identity(store, new char[0]);
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot use " + certificateFile + " with " + keyFile + ": " + e.getMessage(), e);
        }
    }

    public static KeyManager[] identity(KeyStore store, char[] password) throws IOException {
        try {
            if (!holdsKey(store)) {
                throw new IOException("The key store holds no private key");
            }
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(store, password);
            return factory.getKeyManagers();
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot read the key store's key; check its password: " + e.getMessage(), e);
        }
    }

    /** Trusts the certificates in a PEM file, and no others. */
    public static TrustManager[] trust(Path pemFile) throws IOException {
        List<Certificate> certificates = pem(pemFile).certificates();
        try {
            KeyStore store = emptyStore();
            for (Certificate certificate : certificates) {
                store.setCertificateEntry("trusted-" + store.size(), certificate);
            }
            return trust(store);
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot trust " + pemFile + ": " + e.getMessage(), e);
        }
    }

    public static TrustManager[] trust(KeyStore store) throws IOException {
        try {
            if (store.size() == 0) {
                throw new IOException("The trust store holds no certificate that can be read; check its password");
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return factory.getTrustManagers();
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot use the trust store: " + e.getMessage(), e);
        }
    }

    /** Reads a PKCS#12 or JKS file. */
    public static KeyStore store(Path file, char[] password) throws IOException {
        requireFile(file);
        try {
            return KeyStore.getInstance(file.toFile(), password);
        } catch (GeneralSecurityException | IOException e) {
            throw new IOException("Cannot open " + file + " as a PKCS#12 or JKS store: " + e.getMessage(), e);
        }
    }

    /** With null, presents no certificate, or trusts what the JVM trusts. */
    public static SSLContext context(KeyManager @Nullable [] identity, TrustManager @Nullable [] trust)
            throws IOException {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity, trust, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot set up TLS: " + e.getMessage(), e);
        }
    }

    private static PemFile pem(Path file) throws IOException {
        requireFile(file);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_PEM_SIZE + 1);
            if (content.length > MAX_PEM_SIZE) {
                throw new IOException(file + " is larger than the 4 MiB that a PEM file may have");
            }
            return new PemFile(file, content);
        }
    }

    private static void requireFile(Path file) throws IOException {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new IOException(file + " is not a file that can be read");
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static boolean holdsKey(KeyStore store) throws GeneralSecurityException {
        for (String alias : Collections.list(store.aliases())) {
            if (store.isKeyEntry(alias)) {
                return true;
            }
        }
        return false;
    }

    /** A mismatch would otherwise show only as a puzzling failure at each peer. */
    private static boolean belongTogether(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        byte[] sample = {1}; // the JDK's EdDSA cannot verify an empty message
        signature.initSign(key);
        signature.update(sample);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update(sample);
        try {
            return signature.verify(signed);
        } catch (SignatureException differentSize) {
            return false;
        }
    }
}
