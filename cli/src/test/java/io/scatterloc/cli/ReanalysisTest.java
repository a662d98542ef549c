package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.csv.CsvTable;
import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.site.Point;
import io.scatterloc.receiver.FakeRadio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Archives, pools, manifests and ids as a user meets them, on a narrow site whose captures are small. */
@Timeout(120)
class ReanalysisTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String RUN = "run --archive --warm-up 0s --buffer 4s --listen 127.0.0.1:0";
    private static final List<String> LINE_FILES =
            List.of("packets.jsonl", "measurements.jsonl", "positions.jsonl", "tracks.jsonl");

    @TempDir
    static Path shared;

    private static Path capture;
    private static Path archive;
    private static Path calibration;

    @TempDir
    Path out;

    private Path site = FakeRadio.SITE;

    @BeforeAll
    static void simulateArchiveAndCalibrate() {
        capture = shared.resolve("rx1");
        archive = shared.resolve("first/archive");
        calibration = shared.resolve("calibration.json");
        String scenario =
                "simulate --uncalibrated --room free --tags 7 --snr 30 --no-collisions --window 0.4 --seconds 0.8";
        succeed(FakeRadio.SITE, scenario, "--out", shared);
        succeed(FakeRadio.SITE, "process --archive --out", shared.resolve("first"), capture);
        succeed(FakeRadio.SITE, "calibrate --tags", shared.resolve("tags.csv"), "--out", calibration, archive);
    }

    @ParameterizedTest
    @CsvSource({"irls,1,false", "irls,3,true", "direct,3,false", "direct,1,true"})
    void reprocessingGivesTheLinesOfTheLiveRun(String locator, int pool, boolean calibrated) throws IOException {
        site = Files.writeString(
                out.resolve("site.yaml"), Files.readString(site).replace("bit_us:", "delay_ns: 9, bit_us:"));
        String flags =
                " --locator " + locator + " --pool " + pool + (calibrated ? " --calibration " + calibration : "");
        succeed(site, RUN + flags, "--data-dir", out.resolve("live"), "--replay", capture);
        succeed(site, "process" + flags, "--out", out.resolve("again"), out.resolve("live/archive"));
        assertSameLines(out.resolve("live"), out.resolve("again"));
        assertThat(field(out.resolve("again/positions.jsonl"), "pooled")).endsWith(pool > 1 ? "2" : "");
    }

    @ParameterizedTest
    @CsvSource({"direct,true", "irls,false"})
    void estimatorThatTheLocatorDoesNotUseIsWarnedOf(String locator, boolean warned) {
        Invocation run = Invocation.of(
                "process", "--config", site, "--estimator", "srae", "--locator", locator, "--out", out, archive);
        assertThat(run.status()).isZero();
        assertThat(run.log().contains("--estimator has no effect")).isEqualTo(warned);
    }

    @Test
    void phasesFromReferenceTagsAreReproducedOrFoundAnew() throws IOException {
        String reference = "reference_tags:\n  - {id: %s, position: [%s, %s]}\n".formatted((Object[])
                Files.readAllLines(shared.resolve("tags.csv")).get(1).split(",", -1));
        site = Files.writeString(out.resolve("site.yaml"), Files.readString(site) + reference);
        ObjectNode stale = (ObjectNode) JSON.readTree(calibration.toFile());
        ArrayNode phases = (ArrayNode) stale.at("/phases/backscatter_deg");
        phases.set(1, phases.get(1).asDouble() + 60);
        Path file = Files.writeString(out.resolve("stale.json"), stale.toString());

        succeed(
                site,
                RUN,
                "--loop",
                "--duration",
                "2s",
                "--calibration",
                file,
                "--data-dir",
                out.resolve("live"),
                "--replay",
                capture);
        succeed(site, "process --calibration", file, "--out", out.resolve("again"), out.resolve("live/archive"));
        assertSameLines(out.resolve("live"), out.resolve("again"));
        assertThat(field(out.resolve("again/positions.jsonl"), "calibrated"))
                .startsWith("false")
                .endsWith("true");

        succeed(site, "process --calibration", file, "--out", out.resolve("anew"), archive);
        succeed(FakeRadio.SITE, "process --calibration", calibration, "--out", out.resolve("true"), archive);
        assertThat(lastAngleDeg(out.resolve("anew"))).isCloseTo(lastAngleDeg(out.resolve("true")), within(3.0));
    }

    @Test
    void anArchiveCalibratesAsItsCaptureDoes() {
        succeed(site, "calibrate --tags", shared.resolve("tags.csv"), "--out", out.resolve("c.json"), capture);
        assertThat(out.resolve("c.json")).hasSameBinaryContentAs(calibration);
    }

    @Test
    void evaluateScoresEveryMethod() throws IOException {
        succeed(
                site,
                "evaluate --tags",
                shared.resolve("tags.csv"),
                "--calibration",
                calibration,
                "--out",
                out,
                archive);
        List<String> rows = Files.readAllLines(out.resolve("methods.csv"));
        assertThat(rows).hasSize(1 + 5 * 3 + 1).anyMatch(row -> row.startsWith("1,jrac,irls,14,0,"));
        assertThat(Double.parseDouble(rows.get(16).replaceFirst("^1,direct,direct,14,0,([^,]+).*", "$1")))
                .isLessThan(2);
    }

    @Test
    void ownPositionsAreRankedOnTheSamePacketsAndGainNothingByGapsOrRepeats() throws IOException {
        Path tags = shared.resolve("tags.csv");
        Map<String, Point> places = SurveyedTags.read(tags, SiteFile.read(site).tag());
        succeed(site, "process --calibration", calibration, "--out", out.resolve("run"), archive);
        Path run = out.resolve("run/positions.jsonl");
        List<String> ids = field(run, "tag");
        List<String> times = field(run, "t");
        List<String> exact = new ArrayList<>(List.of("tag,t,x,y"));
        List<String> twice = new ArrayList<>(exact);
        for (int i = 0; i < ids.size(); i++) {
            Point at = places.get(ids.get(i));
            exact.add(ids.get(i) + "," + times.get(i) + "," + at.x() + "," + at.y());
            twice.addAll(
                    List.of(exact.get(i + 1), ids.get(i) + "," + times.get(i) + "," + (at.x() + 100) + "," + at.y()));
        }
        List<String> few = new ArrayList<>(exact.subList(0, 4));
        few.addAll(List.of(ids.get(0) + ",99,0,0", ids.get(5) + "," + times.get(5) + ",,"));
        Path scores = out.resolve("scores");

        succeed(
                site,
                "evaluate --tags",
                tags,
                "--calibration",
                calibration,
                "--out",
                scores,
                "--positions",
                run,
                "--positions",
                Files.write(out.resolve("exact.csv"), exact),
                "--positions",
                Files.write(out.resolve("twice.csv"), twice),
                "--positions",
                Files.write(out.resolve("few.csv"), few),
                archive);

        List<CsvTable.Row> rows =
                CsvTable.read(scores.resolve("methods.csv"), List.of("rank")).rows();
        assertThat(rows).hasSize(20).allMatch(row -> row.number("packets") == 14);
        assertThat(rows.get(16).number("median_m")).isCloseTo(rows.get(0).number("median_m"), withinPercentage(5));
        assertThat(rows.get(17).number("rank")).isEqualTo(1);
        assertThat(rows.get(17).has("within_radius95")).isFalse();
        assertThat(rows.get(18).number("median_m")).isCloseTo(100, withinPercentage(1));
        assertThat(rows.get(18).number("repeated_rows")).isEqualTo(14);
        assertThat(rows.get(19).has("median_m")).isFalse();
        assertThat(rows.get(19).number("rank")).isGreaterThan(rows.get(18).number("rank"));
        assertThat(Stream.of("missing", "unmatched_rows", "bad_rows").map(rows.get(19)::text))
                .containsExactly("11", "1", "1");
        assertThat(scores.resolve("methods-packets.csv")).content().hasLineCount(1 + 20 * 14);
        assertThat(scores.resolve("methods-links.csv"))
                .content()
                .hasLineCount(1 + 6 * 14 * SiteFile.read(site).transmitters().size());
        assertThat(scores.toFile().list()).contains("methods-yours.svg", "methods-range.svg", "methods-angle.svg");
    }

    @Test
    void anArchivesExportIsCalibratedAndEstimateReadsItBack() throws IOException {
        Path export = out.resolve("cfr");
        succeed(
                site,
                "process --calibration",
                calibration,
                "--export-cfr",
                export,
                "--out",
                out.resolve("with"),
                archive);
        succeed(site, "process --out", out.resolve("without"), archive);
        Invocation run = Invocation.of(
                "estimate",
                "--config",
                site,
                "--setup",
                export.resolve("setup.json"),
                "--carrier",
                export.resolve("carrier.npy"),
                export.resolve("cfr.npy"));

        assertThat(run.status()).as(run.err()).isZero();
        List<String> rows = run.out().lines().skip(1).toList();
        List<String> angles = field(out.resolve("with/measurements.jsonl"), "angle_deg");
        assertThat(rows).hasSameSizeAs(angles);
        for (int i = 0; i < rows.size(); i++) {
            assertThat(Double.parseDouble(rows.get(i).split(",", -1)[2]))
                    .isCloseTo(Double.parseDouble(angles.get(i)), within(1.0));
        }
        assertThat(Math.abs(lastAngleDeg(out.resolve("with")) - lastAngleDeg(out.resolve("without"))))
                .isGreaterThan(3);
        assertThat(Files.readAllLines(export.resolve("index.csv")).get(1)).endsWith(",rx1-1-1,true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--as-published", "--repeat=2", "--archive", "--pool=0"})
    void whatAnArchiveCannotGiveIsRefusedBeforeAnythingIsWritten(String flag) {
        Invocation run = Invocation.of("process", "--config", site, flag, "--out", out.resolve("o"), archive);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(flag.replaceFirst("=.*", ""));
        assertThat(out.resolve("o")).doesNotExist();
    }

    @Test
    void theManifestRepeatsTheRunAndSeamsAreGaps() throws IOException {
        site = Files.writeString(
                out.resolve("site.yaml"), Files.readString(site) + "archive: {tags: [0xA1], max_mb: 5}\n");
        succeed(
                site,
                "process --repeat 2 --locator direct --calibration",
                calibration,
                "--out",
                out.resolve("a"),
                capture);
        JsonNode manifest = JSON.readTree(out.resolve("a/manifest.json").toFile());
        assertThat(manifest.at("/command/0").asText()).isEqualTo("process");
        assertThat(manifest.at("/calibrations/rx1/sha256").asText()).matches("[0-9a-f]{64}");
        assertThat(manifest.get("site").asText()).contains("tags: [\"000000a1\"]");
        Path file = Files.writeString(
                out.resolve("c.json"), manifest.at("/calibrations/rx1/text").asText());
        succeed(
                Files.writeString(site, manifest.get("site").asText()),
                "process --repeat 2 --calibration",
                file,
                "--out",
                out.resolve("b"),
                capture);
        assertSameLines(out.resolve("a"), out.resolve("b"));
        assertThat(out.resolve("a/intervals.jsonl"))
                .content()
                .hasLineCount(1)
                .contains("\"t\":0.8000000", "\"end_t\":0.8000000", "\"kind\":\"gap\"");
    }

    @Test
    void aKilledRunsArchiveOpensAndTheNextRunAddsToIt() throws Exception {
        site = Files.writeString(out.resolve("site.yaml"), Files.readString(site) + "archive:\n");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(RUN.replace("--archive", "--loop").split(" ")));
        command.addAll(List.of("--config=" + site, "--data-dir=" + out, "--replay=" + capture));
        Process daemon = new ProcessBuilder(command)
                .redirectError(out.resolve("log").toFile())
                .start();
        try {
            while (daemon.isAlive()
                    && out.resolve("archive/rx1-000001-000001.cfr").toFile().length() < 15_000) {
                Thread.sleep(10);
            }
        } finally {
            daemon.destroyForcibly();
        }
        assertThat(daemon.waitFor()).as(Files.readString(out.resolve("log"))).isEqualTo(128 + 9);

        succeed(site, RUN, "--data-dir", out, "--replay", capture);
        succeed(site, "process --out", out.resolve("again"), out.resolve("archive"));
        Path packets = out.resolve("again/packets.jsonl");
        assertThat(field(packets, "packet"))
                .startsWith("rx1-1-1", "rx1-1-2", "rx1-1-3")
                .containsSequence(field(out.resolve("packets.jsonl"), "packet"))
                .endsWith("rx1-2-14")
                .doesNotHaveDuplicates();
        assertThat(field(packets, "t").stream().map(Double::valueOf)).isSorted();
        assertThat(out)
                .isDirectoryContaining("glob:**/manifest-*Z.json")
                .isDirectoryContaining("glob:**/intervals-*Z.jsonl");
    }

    private static void assertSameLines(Path first, Path second) {
        for (String name : LINE_FILES) {
            assertThat(second.resolve(name)).isNotEmptyFile().hasSameTextualContentAs(first.resolve(name));
        }
    }

    private static double lastAngleDeg(Path folder) throws IOException {
        List<String> angles = field(folder.resolve("measurements.jsonl"), "angle_deg");
        return Double.parseDouble(angles.get(angles.size() - 1));
    }

    private static List<String> field(Path file, String name) throws IOException {
        List<String> values = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            values.add(JSON.readTree(line).path(name).asText());
        }
        return values;
    }

    private static void succeed(Path site, String line, Object... more) {
        Invocation run = Invocation.of(Stream.of(line.split(" "), more, new Object[] {"--config", site})
                .flatMap(Stream::of)
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
    }
}
