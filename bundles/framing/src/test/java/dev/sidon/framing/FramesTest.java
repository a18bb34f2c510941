package dev.sidon.framing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sidon.framing.extension.Frame;
import dev.sidon.framing.extension.Opcode;
import dev.sidon.framing.extension.ProtocolViolation;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FramesTest {
    private static final int[] SIZES = {0, 1, 7, 8, 9, 125, 126, 127, 65535, 65536};

    @Test
    void theExamplesOfTheRfcAreWrittenByteForByte() {
        Frame hello = Frame.whole(Opcode.TEXT, UTF_8.encode("Hello"));

        assertThat(FrameWriter.SERVER.toBytes(hello)).asHexString().isEqualTo("810548656C6C6F");
        assertThat(FrameWriter.client(() -> 0x37fa213d).toBytes(hello))
                .asHexString()
                .isEqualTo("818537FA213D7F9F4D5158");
    }

    @ParameterizedTest
    @EnumSource
    void randomMessagesSurviveRandomFragmentsPingsAndCuts(Role reader) throws Exception {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            FrameWriter writer = reader == Role.SERVER ? FrameWriter.client(random::nextInt) : FrameWriter.SERVER;
            ByteArrayOutputStream wire = new ByteArrayOutputStream();
            List<String> expected = new ArrayList<>();
            for (int message = 0; message < 4; message++) {
                writeMessage(random, writer, wire, expected);
            }
            int longestCut = 1 << random.nextInt(18);

            assertThat(Transcript.of(reader, wire.toByteArray(), () -> 1 + random.nextInt(longestCut)))
                    .as("seed %d", seed)
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "8180, 1002, must not mask",
        "C100, 1002, reserved bit",
        "C900, 1002, reserved bits",
        "8300, 1002, opcode 3",
        "8B00, 1002, opcode 11",
        "0900, 1002, not be fragmented",
        "897E, 1002, at most 125",
        "8000, 1002, needs a message",
        "01008100, 1002, must end before",
        "827E007D, 1002, fewest bytes",
        "827F000000000000FFFF, 1002, fewest bytes",
        "827F8000000000000000, 1002, highest bit",
        "880103, 1002, two bytes",
        "880303E8FF, 1007, UTF-8"
    })
    void aBrokenFrameFailsWithItsCodeAndRuleHoweverItIsCut(String hex, int code, String rule) {
        for (int cut : new int[] {1, 100}) {
            assertThatThrownBy(() -> Transcript.of(Role.CLIENT, HexFormat.of().parseHex(hex), () -> cut))
                    .hasMessageContaining(rule)
                    .isInstanceOfSatisfying(
                            ProtocolViolation.class,
                            e -> assertThat(e.closeCode()).isEqualTo(code));
        }
    }

    @Test
    void aServerRefusesAnUnmaskedFrame() {
        assertThatThrownBy(() -> Transcript.of(Role.SERVER, new byte[] {(byte) 0x81, 0}, () -> 2))
                .hasMessage("a client must mask its frames");
    }

    @Test
    void everyCloseCodeIsChecked() {
        Set<Integer> registered = Set.of(1000, 1001, 1002, 1003, 1007, 1008, 1009, 1010, 1011, 1012, 1013, 1014);
        for (int code = 0; code <= 0xFFFF; code++) {
            boolean accepted;
            try {
                ByteBuffer payload = ByteBuffer.allocate(2).putShort(0, (short) code);
                accepted = CloseStatus.parse(payload).code() == code;
            } catch (ProtocolViolation e) {
                accepted = false;
            }
            assertThat(accepted).as("%d", code).isEqualTo(registered.contains(code) || (code >= 3000 && code < 5000));
        }
    }

    @Test
    void aLongReasonIsCutBetweenCharacters() {
        assertThat(new CloseStatus(1000, "é".repeat(100)).reason()).isEqualTo("é".repeat(61));
    }

    @Test
    void aCodeThatMustNotBeSentGivesAnEmptyCloseFrame() {
        assertThat(FrameWriter.SERVER.toBytes(new CloseStatus(1006, "lost").toFrame()))
                .asHexString()
                .isEqualTo("8800");
    }

    private static void writeMessage(
            Random random, FrameWriter writer, ByteArrayOutputStream wire, List<String> expected) {
        Opcode opcode = random.nextBoolean() ? Opcode.TEXT : Opcode.BINARY;
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        int fragments = 1 + random.nextInt(3);
        for (int i = 0; i < fragments; i++) {
            if (random.nextInt(3) == 0) {
                byte[] ping = bytes(random, random.nextInt(126));
                wire.writeBytes(writer.toBytes(Frame.whole(Opcode.PING, ByteBuffer.wrap(ping))));
                expected.add(Transcript.event(Opcode.PING, ping));
            }
            byte[] part =
                    bytes(random, random.nextBoolean() ? random.nextInt(300) : SIZES[random.nextInt(SIZES.length)]);
            wire.writeBytes(writer.toBytes(
                    new Frame(i == 0 ? opcode : Opcode.CONTINUATION, 0, ByteBuffer.wrap(part), i == fragments - 1)));
            whole.writeBytes(part);
        }
        expected.add(Transcript.event(opcode, whole.toByteArray()));
    }

    private static byte[] bytes(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }
}
