package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.receiver.SmallSite;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class BadInputTest {
    /** 6.5 ms on four channels, which is longer than a packet. */
    private static final int VALUES = 2 * 4 * 400_000;

    @TempDir
    Path dir;

    @BeforeEach
    void writeSite() throws IOException {
        Files.writeString(dir.resolve("site.yaml"), SiteFile.toYaml(SmallSite.SITE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            proces                                                       | process
            process --out @out @rx1                                      | --config
            process --config @site.yaml --out @out @absent               | absent
            process --config @absent.yaml --out @out @rx1                | absent.yaml
            process --config @site.yaml --out @out --repeat 0 @rx1       | at least 1
            process --config @site.yaml --out @out --estimator best @rx1 | one of jrac, srae
            run --config @site.yaml                                      | --replay
            run --config @site.yaml --replay @rx1 --duration soon        | like 500ms
            run --config @site.yaml --replay @rx1 --listen 9464          | HOST:PORT
            simulate --out @out --seconds 1e6                            | GB free
            simulate --out @                                             | already holds site.yaml
            demo --tags -1                                               | tags
            """)
    void badUsageExitsWithTwoAndNoStackTrace(String line, String reason) {
        Invocation run = Invocation.of(Arrays.stream(line.split(" "))
                .map(word -> word.replace("@", dir + "/"))
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason).doesNotContain("\tat ");
        assertThat(dir.resolve("out/packets.jsonl")).doesNotExist();
    }

    @Test
    void allZeroSamplesWarnAndGiveNothing() throws IOException {
        assertThat(processExpectingNothing("ci16_le", new byte[2 * VALUES]))
                .contains("[WARN] All-zero samples on channels 0, 1, 2, 3", "[WARN] Transmitter tx4 not found");
    }

    @Test
    void clippedSamplesWarnAndGiveNothing() throws IOException {
        ByteBuffer data = ByteBuffer.allocate(2 * VALUES).order(ByteOrder.LITTLE_ENDIAN);
        Random random = new Random(1);
        while (data.hasRemaining()) {
            data.putShort(random.nextBoolean() ? Short.MAX_VALUE : Short.MIN_VALUE);
        }
        assertThat(processExpectingNothing("ci16_le", data.array())).contains("[WARN] Clipped samples on channels");
    }

    @Test
    void nanSamplesWarnAndGiveNothing() throws IOException {
        byte[] data = new byte[4 * VALUES];
        Arrays.fill(data, (byte) 0xFF);
        assertThat(processExpectingNothing("cf32_le", data)).contains("[WARN] The capture holds NaN");
    }

    @Test
    void truncatedCaptureIsProcessedUpToItsLastWholeSample() throws IOException {
        assertThat(processExpectingNothing("ci16_le", new byte[16 * 6144 + 5])).containsPattern("WARN.*rx1.sigmf-data");
        assertThat(dir.resolve("out/summary.json")).content().contains("\"signal_seconds\": 0.0001000");
    }

    @Test
    void earlierResultsSurviveUnlessThereIsLeaveAndSomethingToReplaceThem() throws IOException {
        processExpectingNothing("ci16_le", new byte[16 * 100]);
        Path positions = Files.writeString(dir.resolve("out/positions.jsonl"), "earlier");
        assertThat(process(dir.resolve("rx1")).err()).contains("--overwrite");
        assertThat(process("--overwrite", dir.resolve("absent")).status()).isEqualTo(2);
        assertThat(positions).hasContent("earlier");
        assertThat(process("--overwrite", dir.resolve("rx1")).status()).isZero();
        assertThat(positions).isEmptyFile();
    }

    private String processExpectingNothing(String type, byte[] data) throws IOException {
        Files.write(dir.resolve("rx1.sigmf-data"), data);
        Files.writeString(dir.resolve("rx1.sigmf-meta"), """
                {"global": {"core:datatype": "%s", "core:version": "1.2.0", "core:sample_rate": 61440000,
                 "core:num_channels": 4}, "captures": [], "annotations": []}""".formatted(type));
        Invocation run = process(dir.resolve("rx1.sigmf-meta"));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(dir.resolve("out/packets.jsonl")).isEmptyFile();
        assertThat(dir.resolve("out/positions.jsonl")).isEmptyFile();
        assertThat(dir.resolve("out/summary.json")).content().doesNotContain("NaN");
        return run.log();
    }

    private Invocation process(Object... more) {
        Object[] fixed = {"process", "--config", dir.resolve("site.yaml"), "--out", dir.resolve("out")};
        return Invocation.of(
                Stream.concat(Arrays.stream(fixed), Arrays.stream(more)).toArray());
    }
}
