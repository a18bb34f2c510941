package dev.sidon.transport.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** The certificates and the key in a PEM file (RFC 7468). Text around the blocks is ignored. */
final class PemFile {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final int LONG_LENGTH = 0x80;

    private record Block(String label, String body) {}

    private final Path file;
    private final List<Block> blocks;

    PemFile(Path file, byte[] content) {
        this.file = file;
        this.blocks = BLOCK.matcher(new String(content, ISO_8859_1))
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .toList();
    }

    /** At least one, in the file's order. */
    List<Certificate> certificates() throws IOException {
        List<Certificate> found = new ArrayList<>();
        for (Block block : blocks) {
            if (block.label().equals("CERTIFICATE")) {
                try {
                    found.add(CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(decode(block))));
                } catch (CertificateException e) {
                    throw new IOException(file + " holds a damaged certificate: " + e.getMessage(), e);
                }
            }
        }
        if (found.isEmpty()) {
            throw new IOException(file + " holds no certificate; expected a PEM block \"BEGIN CERTIFICATE\"");
        }
        return found;
    }

    /** Reads a PKCS#8, PKCS#1 or SEC1 key. The last two do not name their algorithm, so the public key's is taken. */
    PrivateKey privateKey(PublicKey partner) throws IOException {
        Block block = blocks.stream()
                .filter(each -> each.label().endsWith("PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() ->
                        new IOException(file + " holds no private key; expected a PEM block \"BEGIN PRIVATE KEY\""));
        if (block.label().startsWith("ENCRYPTED") || block.body().contains("Proc-Type:")) {
            throw new IOException(
                    file + " holds an encrypted key; decrypt it with \"openssl pkey\", or use a PKCS#12 key store");
        }
        byte[] pkcs8 = block.label().equals("PRIVATE KEY") ? decode(block) : toPkcs8(decode(block), partner);
        try {
            return KeyFactory.getInstance(partner.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        } catch (GeneralSecurityException e) {
            throw new IOException(
                    file + " does not hold the " + partner.getAlgorithm() + " key that the certificate needs", e);
        }
    }

    private byte[] decode(Block block) throws IOException {
        try {
            return Base64.getDecoder().decode(block.body().replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw new IOException(file + " holds a damaged " + block.label() + " block: " + e.getMessage(), e);
        }
    }

    /** PrivateKeyInfo of RFC 5208: a version, the algorithm, and the bare key. */
    private static byte[] toPkcs8(byte[] bareKey, PublicKey partner) {
        ByteArrayOutputStream info = new ByteArrayOutputStream();
        info.writeBytes(new byte[] {0x02, 0x01, 0x00});
        info.writeBytes(firstElementOf(partner.getEncoded()));
        info.writeBytes(der(OCTET_STRING, bareKey));
        return der(SEQUENCE, info.toByteArray());
    }

    private static byte[] firstElementOf(byte[] sequence) {
        int start = contentStart(sequence, 0);
        int content = contentStart(sequence, start);
        int length = content == start + 2 ? sequence[start + 1] : 0;
        for (int i = start + 2; i < content; i++) {
            length = (length << 8) | (sequence[i] & 0xFF);
        }
        return Arrays.copyOfRange(sequence, start, content + length);
    }

    private static int contentStart(byte[] der, int element) {
        int length = der[element + 1] & 0xFF;
        return element + 2 + (length < LONG_LENGTH ? 0 : length - LONG_LENGTH);
    }

    private static byte[] der(int tag, byte[] content) {
        ByteArrayOutputStream element = new ByteArrayOutputStream();
        element.write(tag);
        int lengthBytes = 1;
        if (content.length >= LONG_LENGTH) {
            lengthBytes = Integer.BYTES - Integer.numberOfLeadingZeros(content.length) / 8;
            element.write(LONG_LENGTH | lengthBytes);
        }
        for (int i = lengthBytes - 1; i >= 0; i--) {
            element.write(content.length >>> (8 * i));
        }
        element.writeBytes(content);
        return element.toByteArray();
    }
}
