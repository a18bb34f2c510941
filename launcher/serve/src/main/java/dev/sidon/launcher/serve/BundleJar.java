package dev.sidon.launcher.serve;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipException;
import org.osgi.framework.Constants;

/** A private copy of a deployed jar, known to be whole, and given OSGi headers if it had none. */
final class BundleJar implements AutoCloseable {
    private final Path copy;
    private final Path wrapped;
    private boolean plain;

    private BundleJar(Path scratch) {
        copy = scratch.resolve("copy.jar");
        wrapped = scratch.resolve("wrapped.jar");
    }

    /** Works in the folder {@code scratch}, which serves one instance at a time. */
    static BundleJar of(Path file, Path scratch) throws IOException {
        BundleJar jar = new BundleJar(scratch);
        try {
            jar.load(file);
            return jar;
        } catch (IOException | RuntimeException e) {
            jar.close();
            throw e;
        }
    }

    InputStream open() throws IOException {
        return Files.newInputStream(plain ? wrapped : copy);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(copy);
        Files.deleteIfExists(wrapped);
    }

    private void load(Path file) throws IOException {
        // The original may be written again at any moment; the copy is what gets checked and installed.
        Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
        try (JarFile jar = new JarFile(copy.toFile(), false)) {
            List<JarEntry> entries = Collections.list(jar.entries());
            Manifest manifest = Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new);
            plain = manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME) == null;
            if (plain) {
                List<String> names = entries.stream().map(JarEntry::getName).toList();
                wrap(
                        jar,
                        entries,
                        PlainJarHeaders.add(manifest, file.getFileName().toString(), names));
            } else {
                for (JarEntry entry : entries) {
                    copyChecked(jar, entry, OutputStream.nullOutputStream());
                }
            }
        }
    }

    private void wrap(JarFile jar, List<JarEntry> entries, Manifest manifest) throws IOException {
        Set<String> written = new HashSet<>();
        try (JarOutputStream out =
                new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(wrapped)), manifest)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (JarEntry entry : entries) {
                // Some tools that merge jars leave a name in twice, which the class path tolerates.
                if (!entry.getName().equalsIgnoreCase(JarFile.MANIFEST_NAME) && written.add(entry.getName())) {
                    out.putNextEntry(new JarEntry(entry.getName()));
                    copyChecked(jar, entry, out);
                }
            }
        }
    }

    /** A jar file checks no checksums itself, and a download may fill in its middle last. */
    private static void copyChecked(JarFile jar, JarEntry entry, OutputStream out) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(jar.getInputStream(entry), new CRC32())) {
            in.transferTo(out);
            if (in.getChecksum().getValue() != jar.getEntry(entry.getName()).getCrc()) {
                throw new ZipException("the checksum of " + entry.getName() + " is wrong");
            }
        }
    }
}
