package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A good capture that is spoiled gives either the right result or the true cause. */
class SpoiledCaptureTest {
    private static final int CHANNELS = 8;

    @TempDir
    static Path folder;

    private static int[] words;
    private static int rows;
    private static String positions;

    @BeforeAll
    static void simulate() throws IOException {
        Invocation.of(
                "simulate",
                "--out",
                folder,
                "--seconds",
                0.006,
                "--tags",
                1,
                "--window",
                0.006,
                "--snr",
                20,
                "--room",
                "free",
                "--no-collisions");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("rx1.sigmf-data")));
        words = new int[bytes.capacity() / Integer.BYTES];
        bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(words);
        rows = words.length / CHANNELS;
        assertThat(process(folder.resolve("rx1")).log()).doesNotContain("WARN");
        positions = positions();
        assertThat(positions).isNotEmpty();
    }

    @Test
    void anyLagOfAnyChannelIsNamed() throws IOException {
        Random random = new Random(7);
        for (int trial = 0; trial < 5; trial++) {
            int channel = random.nextInt(CHANNELS);
            int lag = random.nextInt(1, 25) * (random.nextBoolean() ? 1 : -1);
            Path capture = rewritten((row, c) -> word(c == channel ? row - lag : row, c));
            assertThat(process(capture).log())
                    .contains("element " + channel % 4 + " is " + Math.abs(lag) + " sample")
                    .contains((lag > 0 ? "behind" : "ahead of") + " the others (channel " + channel + ")");
        }
    }

    @Test
    void aLagBetweenTheBandsIsNamed() throws IOException {
        assertThat(process(rewritten((row, c) -> word(c >= 4 ? row - 16 : row, c)))
                        .log())
                .contains("samples behind the carrier channels");
    }

    @Test
    void inspectNamesLateElements() throws IOException {
        assertThat(inspect(rewritten((row, c) -> word(c % 4 >= 2 ? row - 12 : row, c)))
                        .out())
                .contains("elements 2 and 3 are 12 samples behind the others")
                .doesNotContain("No fault found");
    }

    @Test
    void anotherByteOrderOrLayoutIsNamedAndNoCableIsBlamed() throws IOException {
        Path swapped = rewritten((row, c) -> Integer.rotateLeft(Integer.reverseBytes(word(row, c)), 16));
        assertThat(process(swapped).err()).contains("look like ci16_be");
        assertThat(inspect(swapped).out()).contains("look like ci16_be").doesNotContain("cable", "clips");
        Path inTurn = rewritten((row, c) -> word((row * CHANNELS + c) % rows, (row * CHANNELS + c) / rows));
        assertThat(process(inTurn).err()).contains("8 channels one after another");
    }

    @Test
    void rawFilesGiveTheSamePositions() throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("--sample-type", "sc16"));
        for (int c = 0; c < CHANNELS; c++) {
            int channel = c;
            arguments.add(write("samples.0" + c + ".dat", 1, (row, unused) -> word(row, channel)));
        }
        assertThat(process(arguments.toArray()).status()).isZero();
        assertThat(positions()).isEqualTo(positions);
    }

    @Test
    void aSlowRecordingIsNotCalledWrong() throws IOException {
        Path capture = rewritten(SpoiledCaptureTest::word);
        Files.writeString(capture, Files.readString(capture).replaceFirst("(sample_rate\" *:)[^,]*", "$1 8000"));
        assertThat(inspect(capture).err()).contains("sampled at 8000 Hz").doesNotContain("correct");
    }

    private static int word(int row, int channel) {
        return words[Math.floorMod(row, rows) * CHANNELS + channel];
    }

    private static Path rewritten(IntBinaryOperator word) throws IOException {
        write("spoiled.sigmf-data", CHANNELS, word);
        return Files.write(folder.resolve("spoiled.sigmf-meta"), Files.readAllBytes(folder.resolve("rx1.sigmf-meta")));
    }

    private static Path write(String name, int channels, IntBinaryOperator word) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(rows * channels * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < rows * channels; i++) {
            bytes.putInt(word.applyAsInt(i / channels, i % channels));
        }
        return Files.write(folder.resolve(name), bytes.array());
    }

    private static String positions() throws IOException {
        return Files.readString(folder.resolve("out/positions.jsonl")).replaceAll("\"time\":\"[^\"]*\"", "");
    }

    private static Invocation process(Object... capture) {
        List<Object> arguments = new ArrayList<>(List.of(
                "process", "--config", folder.resolve("site.yaml"), "--out", folder.resolve("out"), "--overwrite"));
        arguments.addAll(List.of(capture));
        return Invocation.of(arguments.toArray());
    }

    private static Invocation inspect(Path capture) {
        return Invocation.of(
                "inspect",
                "--config",
                folder.resolve("site.yaml"),
                "--out",
                folder.resolve("r.html"),
                "--overwrite",
                capture);
    }
}
