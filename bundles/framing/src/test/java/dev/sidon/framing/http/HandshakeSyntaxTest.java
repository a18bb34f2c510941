package dev.sidon.framing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sidon.framing.extension.ExtensionParameter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandshakeSyntaxTest {
    @Test
    void theKeyOfTheRfcGetsItsAnswer() throws Exception {
        Headers request =
                OpeningHandshake.request("a", new Random(1)).set("sec-websocket-key", "dGhlIHNhbXBsZSBub25jZQ==");
        Headers response = OpeningHandshake.accept("GET", request);

        assertThat(response.first("Sec-WebSocket-Accept")).isEqualTo("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
        assertThat(OpeningHandshake.confirm(request, response)).isEmpty();
    }

    @Test
    void bareLineFeedsLeadingBlankLinesAndFoldsAreReadAndWhatFollowsIsLeft() throws Exception {
        ByteBuffer input = ISO_8859_1.encode("\r\nGET / HTTP/1.1\nA:one,\r\n\ttwo \na: three\n\nrest");

        RequestHead head = RequestHead.parse(new HeadReader(100).read(input));

        assertThat(head.headers().list("A")).containsExactly("one", "two", "three");
        assertThat(ISO_8859_1.decode(input).toString()).isEqualTo("rest");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "/a|b?c=[1]&d={x}^ ws://h/a%7Cb?c=%5B1%5D&d=%7Bx%7D%5E",
                "/100%?p=5%25 ws://h/100%25?p=5%25",
                "/caf\u00c3\u00a9 ws://h/caf%C3%A9",
                "http://my_host:81/a?b#c ws://my_host:81/a?b",
                "ws://[::1]:81 ws://[::1]:81/"
            })
    void aLooseTargetBecomesAValidUri(String target, String uri) throws Exception {
        assertThat(RequestTarget.parse(false, "h", target).toUri()).hasToString(uri);
    }

    @Test
    void segmentsAreDecodedAfterSplittingAndDotsResolved() {
        assertThat(RequestTarget.segmentsOf("/a/./x/../b%2Fc/%C3%A9+/")).containsExactly("a", "b/c", "é+");
        assertThat(RequestTarget.segmentsOf("/../..")).isEmpty();
    }

    @Test
    void aQueryIsReadAsAForm() throws Exception {
        assertThat(RequestTarget.parse(false, "h", "/?a=1+2&&b&a=%26=&c=%zz").parameters())
                .isEqualTo(Map.of("a", List.of("1 2", "&="), "b", List.of(""), "c", List.of("%zz")));
    }

    @Test
    void extensionsAreReadOverLinesAndQuotes() throws Exception {
        Headers headers = new Headers()
                .add(OpeningHandshake.EXTENSIONS, "a; x = \"1\\0\" ;y, ,b")
                .add(OpeningHandshake.EXTENSIONS, "c");

        List<ExtensionHeader> extensions = ExtensionHeader.parse(headers);

        assertThat(extensions.get(0).parameters())
                .containsExactly(new ExtensionParameter("x", "10"), new ExtensionParameter("y", null));
        assertThat(ExtensionHeader.format(extensions)).isEqualTo("a; x=10; y, b, c");
    }

    @Test
    void aLineBreakCannotEnterAHeader() {
        assertThatThrownBy(() -> new Headers().add("A", "b\r\nC: d")).hasMessageContaining("line break");
        assertThatThrownBy(() -> new Headers().add("A\nB", "c")).hasMessage("'A?B' is not a header name");
    }
}
