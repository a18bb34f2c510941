package dev.sidon.launcher.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
    private static final String SAMPLE = "# Sidon\nport=9000\n\nroot.path=/café\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingAndLineEndingReadsAlikeWithOrWithoutAMark(String encoding) throws Exception {
        for (String mark : List.of("", "\uFEFF")) {
            for (String ending : List.of("\n", "\r\n", "\r")) {
                assertThat(read((mark + SAMPLE.replace("\n", ending)).getBytes(Charset.forName(encoding))))
                        .containsExactly("port=9000", "root.path=/café");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "  port = 9000 \t",
                "port=9000\u00A0",
                "\u200Bport=9000",
                "port=\"9000\"",
                "port = '9000' ",
                "port=“9000”",
                "port=9000 # mine",
                "port=\"9000\" # mine",
                "port=9000\nport = 9000",
                "port=9000\r\n\u001A"
            })
    void blanksQuotesAndCommentsAreNoPartOfAValue(String text) throws Exception {
        assertThat(read(text.getBytes(UTF_8))).containsExactly("port=9000");
    }

    @Test
    void backslashesHashesAndEqualsSignsInAValueStay() throws Exception {
        assertThat(read("a=C:\\new\\table.pem\nb=x#y=z\nc=\" #1 \"\nd=".getBytes(UTF_8)))
                .containsExactly("a=C:\\new\\table.pem", "b=x#y=z", "c= #1 ", "d=");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"port 9000", "port: 9000", "=9000", "[server]", "port=\"90", "a=\"x\",\"y\"", "a=x,\\", "host=b"
            })
    void aLineThatMakesNoSenseIsNamed(String line) {
        assertThatThrownBy(() -> read(("host=a\n\n" + line).getBytes(UTF_8)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("my.conf, line 3: ");
    }

    @Test
    void aLegacyCodePageIsNotGuessedAt() {
        assertThatThrownBy(() -> read(SAMPLE.getBytes(ISO_8859_1)))
                .hasMessageEndingWith("line 4: this is not UTF-8; save the file as UTF-8");
    }

    @Test
    void anEmptyFileSetsNothing() throws Exception {
        assertThat(read(new byte[0])).isEmpty();
    }

    @Test
    void aMissingOrHugeFileIsRefusedByName() {
        assertThatThrownBy(() -> SettingsFile.read(folder.resolve("my.conf")))
                .hasMessageContainingAll("no file", "my.conf");
        assertThatThrownBy(() -> read(new byte[(1 << 20) + 1])).hasMessageContaining("my.conf is larger than 1 MiB");
    }

    private List<String> read(byte[] content) throws IOException, UsageException {
        return SettingsFile.read(Files.write(folder.resolve("my.conf"), content)).stream()
                .map(each -> each.key() + "=" + each.value())
                .toList();
    }
}
