package dev.sidon.itests.launcher;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.sidon.examples.checksum.Checksum;
import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.FrameCodec;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import dev.sidon.itests.support.Checkout;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChecksumExampleTest {
    /** "123456789" and the check value that the CRC-32 standard gives for it. */
    private static final String MESSAGE = "313233343536373839" + "cbf43926";

    private static final HexFormat HEX = HexFormat.of();

    @Test
    void droppedIntoTheLauncherItChecksAndAddsTheSum(@TempDir Path folder) throws Exception {
        try (Launcher sidon = Launcher.serve(folder)) {
            sidon.drop("checksum.jar", Files.readAllBytes(Checkout.exampleJar("checksum")));
            Awaitility.await()
                    .ignoreExceptions()
                    .untilAsserted(() -> assertThat(echoOverTheWire(sidon.uri("/examples/echo")))
                            .isEqualTo("a10d" + MESSAGE));
        }
    }

    @Test
    void messagesMayBeCutAtAnyByte() throws Exception {
        FrameCodec codec = new Checksum().confirm(List.of(), List.of());
        byte[] wire = HEX.parseHex(MESSAGE);
        for (int cut = 0; cut <= wire.length; cut++) {
            StringBuilder text = new StringBuilder();
            for (Frame piece : List.of(
                    new Frame(Opcode.TEXT, Frame.RSV2, ByteBuffer.wrap(wire, 0, cut), false),
                    new Frame(Opcode.CONTINUATION, 0, ByteBuffer.wrap(wire, cut, wire.length - cut), true))) {
                codec.decode(piece, frame -> text.append(US_ASCII.decode(frame.payload())));
            }
            assertThat(text).hasToString("123456789");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"313233343536373830cbf43926", "000000", ""})
    void aWrongOrMissingSumClosesWith1007(String payload) throws Exception {
        FrameCodec codec = new Checksum().confirm(List.of(), List.of());
        Frame frame = new Frame(Opcode.BINARY, Frame.RSV2, ByteBuffer.wrap(HEX.parseHex(payload)), true);
        assertThatExceptionOfType(ProtocolViolation.class)
                .isThrownBy(() -> codec.decode(frame, passed -> {}))
                .extracting(ProtocolViolation::closeCode)
                .isEqualTo(1007);
    }

    @Test
    void anOfferWithParametersIsDeclined() {
        assertThat(new Checksum().accept(List.of(new ExtensionParameter("bits", "64"))))
                .isEmpty();
    }

    private static String echoOverTheWire(URI endpoint) throws IOException {
        try (Socket socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
            socket.setSoTimeout(5000);
            socket.getOutputStream().write("""
                    GET /examples/echo HTTP/1.1\r
                    Host: localhost\r
                    Upgrade: websocket\r
                    Connection: Upgrade\r
                    Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r
                    Sec-WebSocket-Version: 13\r
                    Sec-WebSocket-Extensions: x-crc32\r
                    \r
                    """.getBytes(US_ASCII));
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n") < 0) {
                head.append((char) socket.getInputStream().readNBytes(1)[0]);
            }
            assertThat(head).contains("x-crc32");
            socket.getOutputStream().write(HEX.parseHex("a18d00000000" + MESSAGE));
            return HEX.formatHex(socket.getInputStream().readNBytes(15));
        }
    }
}
