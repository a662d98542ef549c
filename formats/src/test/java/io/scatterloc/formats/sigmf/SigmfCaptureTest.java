package io.scatterloc.formats.sigmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfCaptureTest {
    private static final byte[] FOUR_ROWS = Captures.words(1, 2, 3, 4, 5, 6, 7, 8);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", ".sigmf-meta", ".sigmf-data"})
    void opensByAnyOfItsNamesAndRewinds(String extension) throws IOException {
        Captures.write(folder.resolve("rx.1"), Captures.GLOBAL, Captures.DATED, FOUR_ROWS);
        Path path = folder.resolve("rx.1" + extension);
        assertThat(SigmfCapture.baseName(path)).isEqualTo("rx.1");
        try (SigmfCapture capture = SigmfCapture.open(path, Captures.RECEIVER)) {
            assertThat(capture.warnings()).isEmpty();
            for (int pass = 0; pass < 2; pass++) {
                assertThat(Captures.readAll(capture, 3))
                        .containsExactly(
                                Captures.block(0, false, 1_000_000_000, 1, 2, 3, 4, 5, 6),
                                Captures.block(3, false, 1_003_000_000, 7, 8));
                capture.rewind();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lentPagesHoldTheSameSamplesAndOutliveTheirWindow(boolean repeated) throws IOException {
        int rows = 1 << 20; // Two channels, so four blocks fill a window.
        ByteBuffer data = ByteBuffer.allocate(9 * rows * 8).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; data.hasRemaining(); i++) {
            data.putInt(i);
        }
        try (SigmfCapture capture = open(Captures.GLOBAL, Captures.DATED, data.array())) {
            capture.lendPages(repeated);
            SampleBlock[] ring = new SampleBlock[3];
            Arrays.setAll(ring, i -> new SampleBlock(new SampleBuffer(2, rows, capture.layout())));
            for (int n = 0; n < 9; n++) {
                assertThat(capture.read(ring[n % 3])).isTrue();
                for (int held = Math.max(0, n - 2); held <= n; held++) {
                    SampleBuffer buffer = ring[held % 3].buffer();
                    assertThat(buffer.words().isReadOnly()).isTrue();
                    assertThat(buffer.words().get(buffer.index(1, rows - 1))).isEqualTo(2 * rows * (held + 1) - 1);
                }
            }
        }
    }

    @Test
    void bareMetadataAndACutFileAreReadWithWarnings() throws IOException {
        String global = "'core:datatype':'ci16_le','core:num_channels':2,'core:version':'v1.0.0','uhd:gain':[1]";
        try (SigmfCapture capture = open(global, "", Arrays.copyOf(FOUR_ROWS, 29))) {
            assertThat(capture.samples()).isEqualTo(3);
            assertThat(String.join("\n", capture.warnings())).contains("sample_rate", "datetime", "truncated: 5 bytes");
            assertThat(Instant.EPOCH.plusNanos(
                            Captures.readAll(capture, 8).get(0).nanos()))
                    .isEqualTo(Files.getLastModifiedTime(folder.resolve("rx.sigmf-data"))
                            .toInstant());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"T12:00:00.123456789Z", " 12:00:00.123456789", "T14:00:00.123456789012+0200"})
    void keepsNanoseconds(String time) throws IOException {
        try (SigmfCapture capture = open(Captures.GLOBAL, "{'core:datetime':'2026-01-31" + time + "'}", FOUR_ROWS)) {
            assertThat(Instant.EPOCH.plusNanos(
                            Captures.readAll(capture, 8).get(0).nanos()))
                    .isEqualTo(Instant.parse("2026-01-31T12:00:00.123456789Z"));
        }
    }

    @Test
    void headersAreSkippedAndOnlyAGapEndsABlock() throws IOException {
        String captures = """
                {'core:header_bytes':4,'core:global_index':100,'core:datetime':'1970-01-01T00:00:00Z'},
                {'core:sample_start':1,'core:header_bytes':8,'core:global_index':101},
                {'core:sample_start':2,'core:global_index':5000000100}""";
        byte[] data = Captures.words(-1, 1, 2, -1, -1, 3, 4, 5, 6, -1, -1);
        try (SigmfCapture capture = open(Captures.GLOBAL + ",'core:trailing_bytes':8", captures, data)) {
            assertThat(Captures.readAll(capture, 8))
                    .containsExactly(
                            Captures.block(0, false, 0, 1, 2, 3, 4),
                            Captures.block(5_000_000_000L, true, 5_000_000_000_000_000L, 5, 6));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"'core:global_index':0|3|runs back", "'core:datetime':'1970-01-01T00:00:06Z'|5000|jumps"})
    void aBreakInIndexOrTimeIsAGap(String field, long first, String warning) throws IOException {
        try (SigmfCapture capture =
                open(Captures.GLOBAL, Captures.DATED + ",{'core:sample_start':2," + field + "}", FOUR_ROWS)) {
            Captures.Block second = Captures.readAll(capture, 8).get(1);
            assertThat(second.first()).isEqualTo(first);
            assertThat(second.gap()).isTrue();
            assertThat(capture.warnings()).singleElement().asString().contains(warning);
        }
    }

    @Test
    void segmentsBeyondACutAreLeftOut() throws IOException {
        String captures = Captures.DATED + ",{'core:sample_start':9,'core:global_index':99}";
        try (SigmfCapture capture = open(Captures.GLOBAL, captures, FOUR_ROWS)) {
            assertThat(Captures.readAll(capture, 8))
                    .containsExactly(Captures.block(0, false, 1_000_000_000, 1, 2, 3, 4, 5, 6, 7, 8));
            assertThat(capture.warnings()).singleElement().asString().contains("truncated");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'name':'b','hash':''},{'name':'a'}", "['b','0f'],['a','0f']", "'b.sigmf-meta','a'"})
    void aCollectionIsPlanarAndEndsWithItsShortestRecording(String streams) throws IOException {
        String global = Captures.GLOBAL.replace("'core:num_channels':2,", "");
        Captures.write(folder.resolve("a"), global, Captures.DATED, Captures.words(2, 4, 6));
        Captures.write(folder.resolve("b"), global, Captures.DATED, Captures.words(1, 3));
        Files.writeString(
                folder.resolve("rx.sigmf-collection"),
                ("{'collection':{'core:streams':[" + streams + "]}}").replace('\'', '"'));
        try (SigmfCapture capture = SigmfCapture.open(folder.resolve("rx"), Captures.RECEIVER)) {
            assertThat(capture.layout()).isEqualTo(SampleBuffer.Layout.PLANAR);
            assertThat(Captures.readAll(capture, 8))
                    .containsExactly(Captures.block(0, false, 1_000_000_000, 1, 2, 3, 4));
            assertThat(capture.warnings()).singleElement().asString().contains("b.sigmf-data is truncated");
        }
        Captures.write(folder.resolve("a"), global, "{},{'core:sample_start':1,'core:global_index':7}", FOUR_ROWS);
        assertThatThrownBy(() -> SigmfCapture.open(folder.resolve("rx"), Captures.RECEIVER))
                .hasMessageContaining("different gaps");
    }

    @ParameterizedTest
    @CsvSource({"cf32_le, 0", "cf32_le, -15", "cf32_be, -40", "ci32_le, 0", "ci32_le, 16", "ci32_be, 8"})
    void sixteenBitSamplesAreRestoredFromAnyScale(String type, int exponent) throws IOException {
        int[] values = new Random(1).ints(80_000, -32_768, 32_768).toArray();
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length)
                .order(type.endsWith("be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (int value : values) {
            bytes.putInt(
                    type.startsWith("cf")
                            ? Float.floatToIntBits(Math.scalb((float) value, exponent))
                            : value << exponent);
        }
        try (SigmfCapture capture = open(Captures.GLOBAL.replace("ci16_le", type), Captures.DATED, bytes.array())) {
            assertThat(Captures.readAll(capture, 20_000).get(0).words())
                    .isEqualTo(IntStream.range(0, 40_000)
                            .mapToObj(n -> SampleBuffer.word(values[2 * n], values[2 * n + 1]))
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-7f, 0.9f, 3e9f})
    void floatsKeepHeadroomDespiteSpikesAndNaN(float amplitude) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(160_000).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; bytes.hasRemaining(); i++) {
            bytes.putFloat(amplitude * (float) Math.sin(i));
        }
        bytes.putFloat(0, Float.NaN)
                .putFloat(12, Float.POSITIVE_INFINITY)
                .putFloat(16, 1e30f)
                .putFloat(20, -1e30f);
        try (SigmfCapture capture = open(Captures.GLOBAL.replace("ci16", "cf32"), Captures.DATED, bytes.array())) {
            List<Integer> words = Captures.readAll(capture, 10_000).get(0).words();
            assertThat(words).startsWith(0, 0, SampleBuffer.word(32_767, -32_768));
            assertThat(words.stream().skip(3).mapToInt(word -> word >> 16).max().orElseThrow())
                    .isBetween(8192, 16_384);
            assertThat(capture.nonFiniteSamples()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ci16_le, rf32_le, real-valued",
        "ci16_le, cu16_le, types that can be read",
        ":2, :1, too few channels",
        ":2, :2.5, whole number",
        ":1000, :2000, sample rate of 1000 Hz",
        ":1000, :, not valid JSON"
    })
    void anUnsuitableRecordingSaysWhy(String right, String wrong, String reason) {
        assertThatThrownBy(() -> open(Captures.GLOBAL.replace(right, wrong), "", FOUR_ROWS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("rx.sigmf-meta", reason);
    }

    @Test
    void aMissingOrEmptyCaptureSaysSo() throws IOException {
        Path base = folder.resolve("rx");
        assertThatThrownBy(() -> SigmfCapture.open(base, Captures.RECEIVER)).hasMessageContaining("does not exist");
        assertThatThrownBy(() -> open(Captures.GLOBAL, "", new byte[7])).hasMessageContaining("is empty");
        Files.delete(folder.resolve("rx.sigmf-data"));
        assertThatThrownBy(() -> SigmfCapture.open(base, Captures.RECEIVER))
                .hasMessageContaining("rx.sigmf-data: it does not exist");
    }

    private SigmfCapture open(String global, String captures, byte[] data) throws IOException {
        return SigmfCapture.open(Captures.write(folder.resolve("rx"), global, captures, data), Captures.RECEIVER);
    }
}
