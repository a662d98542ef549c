package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FusedProcessTest {
    private static final Path SITE = Path.of("..", "config", "two-receivers.yaml");
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path capture;

    @TempDir
    Path out;

    @BeforeAll
    static void simulate() throws IOException {
        Invocation.of(
                "simulate",
                "--config",
                SITE,
                "--out",
                capture,
                "--room",
                "free",
                "--tags",
                6,
                "--seconds",
                0.04,
                "--window",
                0.04,
                "--no-collisions");
        Path meta = capture.resolve("rx2.sigmf-meta");
        Files.writeString(meta, Files.readString(meta).replaceFirst("T00:00:00[.0]*Z", "T00:00:00.04Z"));
    }

    private static Invocation process(Path folder, Object... more) {
        return Invocation.of(Stream.concat(Stream.of("process", "--config", SITE, "--out", folder), Stream.of(more))
                .toArray());
    }

    private static List<JsonNode> lines(Path file) throws IOException {
        return JSON.readerFor(JsonNode.class)
                .<JsonNode>readValues(file.toFile())
                .readAll();
    }

    @Test
    void twoCapturesGiveOnePositionAPacketOnTheFirstClockAndSoDoesTheirArchive() throws IOException {
        Invocation run =
                process(out, "--archive", "--locator", "direct", capture.resolve("rx2"), capture.resolve("rx1"));
        assertThat(run.status()).as(run.err()).isZero();
        List<JsonNode> sent = lines(capture.resolve("truth.jsonl"));
        List<JsonNode> positions = lines(out.resolve("positions.jsonl"));
        assertThat(positions).hasSize(6).zipSatisfy(sent, (fix, truth) -> {
            assertThat(fix.get("t").asDouble()).isCloseTo(truth.get("t").asDouble(), within(1e-5));
            assertThat(fix.get("time").asText())
                    .startsWith("2026-01-01T00:00:00.0")
                    .isLessThan("2026-01-01T00:00:00.04");
            assertThat(fix.get("x").asDouble()).isCloseTo(truth.get("x").asDouble(), within(0.1));
            assertThat(fix.get("y").asDouble()).isCloseTo(truth.get("y").asDouble(), within(0.1));
        });
        assertThat(lines(out.resolve("measurements.jsonl")).stream()
                        .filter(link ->
                                link.get("packet").equals(positions.get(0).get("packet"))))
                .hasSize(8);
        assertThat(lines(out.resolve("packets.jsonl")).get(1).get("rx_packet").asText())
                .isEqualTo("rx2-1-1");
        assertThat(JSON.readTree(out.resolve("summary.json").toFile())
                        .at("/skew_seconds/rx2")
                        .asDouble())
                .isCloseTo(0.04, within(1e-5));

        process(out.resolve("again"), "--locator", "direct", out.resolve("archive"));
        assertThat(out.resolve("again/positions.jsonl")).hasSameTextualContentAs(out.resolve("positions.jsonl"));
    }

    @Test
    void payloadFieldsReachTheLinesFromOneCaptureFromTwoAndFromAnArchive() throws IOException {
        Path site = Files.writeString(
                out.resolve("site.yaml"),
                Files.readString(SITE) + "payload_fields: [{name: level, bits: 8, scale: 0.5}]");
        Path first = capture.resolve("rx1");
        Invocation.of("process", "--config", site, "--out", out.resolve("one"), "--archive", first);
        Invocation.of("process", "--config", site, "--out", out.resolve("two"), first, capture.resolve("rx2"));
        Invocation.of("process", "--config", site, "--out", out.resolve("again"), out.resolve("one/archive"));

        for (String run : List.of("one", "two", "again")) {
            assertThat(lines(out.resolve(run + "/packets.jsonl")))
                    .isNotEmpty()
                    .allMatch(line -> line.at("/values/level").asDouble(-1)
                            == 0.5
                                    * Integer.parseInt(
                                            line.get("payload").asText().substring(0, 2), 16));
            assertThat(lines(out.resolve(run + "/tracks.jsonl"))).isNotEmpty().allMatch(line -> line.has("values"));
        }
    }

    @Test
    void twoCapturesOfOneReceiverAreRefused() throws IOException {
        Path other = Files.createDirectory(out.resolve("other"));
        for (String name : List.of("rx1.sigmf-meta", "rx1.sigmf-data")) {
            Files.createSymbolicLink(other.resolve(name), capture.resolve(name));
        }
        Invocation run = process(out.resolve("results"), capture.resolve("rx1"), other.resolve("rx1"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("give one for each");
        assertThat(out.resolve("results")).doesNotExist();
    }

    @Test
    void withoutTheAddOnFuseSaysWhatToInstall() {
        Invocation run = Invocation.of("fuse", "--config", SITE);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("scatterloc-fusion");
    }
}
