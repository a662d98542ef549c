package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.history.HistoryReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens what release 0.1.0 stored: six tags, heard twice each. The README beside the files says how they were made. */
class ReleasedFilesTest {
    private static final Path RELEASED = Path.of("src/test/resources/release-0.1.0");
    private static final Path SITE = RELEASED.resolve("site.yaml");
    private static final Path TAGS = RELEASED.resolve("tags.csv");
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void copyTheDataFolder() throws IOException {
        data = folder.resolve("data");
        try (Stream<Path> files = Files.walk(RELEASED.resolve("data"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(RELEASED.relativize(file)));
            }
        }
    }

    @Test
    void theHistoryKeepsItsPositionsAndEvents() throws IOException {
        assertExportHasTheReleasedRows();
        try (HistoryReader history = HistoryReader.open(data)) {
            Instant day = Instant.parse("2026-12-25T00:00:00Z");
            assertThat(history.events(Optional.of("fe4b4429"), day, day.plusSeconds(86_400), Optional.empty(), 10)
                            .items())
                    .extracting(event -> event.kind().label() + " " + event.time())
                    .containsExactly("appear 2026-12-25T08:35:31.890835Z", "enter 2026-12-25T08:35:31.890835Z");
        }
    }

    @Test
    void theLineFilesCanBeScored() {
        assertThat(succeed("evaluate", "--results", data, "--tags", TAGS).out())
                .containsPattern("positions +12 +0.0885 ")
                .containsPattern("tracks +12 +0.0885 ");
    }

    @Test
    void theArchiveAndTheCalibrationGiveTheRunsResultsAgain() throws IOException {
        assertArchiveGivesTheReleasedResults(SITE, RELEASED.resolve("rx1.json"));
    }

    @Test
    void aVersion2CalibrationOpensWholeAndIsWrittenBackAsItWas() throws IOException {
        Path file = Path.of("src/test/resources/calibration-v2/rx1.json");
        Site site = SiteFile.read(SITE);
        Calibration read = CalibrationFile.read(file, site, site.receivers().get(0));
        assertThat(JSON.readTree(CalibrationFile.toText(read))).isEqualTo(JSON.readTree(file.toFile()));
    }

    @Test
    void theManifestRestoresTheSiteAndTheCalibration() throws IOException {
        JsonNode manifest = JSON.readTree(data.resolve("manifest.json").toFile());
        assertArchiveGivesTheReleasedResults(
                Files.writeString(
                        folder.resolve("site.yaml"), manifest.get("site").asText()),
                Files.writeString(
                        folder.resolve("rx1.json"),
                        manifest.at("/calibrations/rx1/text").asText()));
    }

    @Test
    void aNewRunCarriesOnInTheFolderAndLosesNothing() throws IOException {
        // The old rows must outlast the history's age limit, whenever this test runs.
        Path site = Files.writeString(
                folder.resolve("site.yaml"),
                Files.readString(SITE).replaceFirst("kafka: .*", "history: {max_days: 36500}"));
        Path capture = folder.resolve("capture");
        succeed(
                "simulate",
                "--config",
                site,
                "--tags=2",
                "--window=0.05",
                "--seconds=0.05",
                "--no-collisions",
                "--out",
                capture);
        succeed(
                "run",
                "--config",
                site,
                "--receiver=rx1",
                "--replay",
                capture.resolve("rx1.sigmf-meta"),
                "--archive",
                "--warm-up=0s",
                "--listen=127.0.0.1:0",
                "--data-dir",
                data);

        assertThat(lines(data.resolve("packets.jsonl")).get(0).get("packet").asText())
                .isEqualTo("rx1-2-1");
        assertThat(data.resolve("archive/rx1-000001-000001.cfr")).exists();
        for (String name : List.of("packets", "measurements", "positions", "tracks")) {
            try (Stream<Path> files = Files.list(data)) {
                assertThat(files.filter(file -> file.getFileName().toString().startsWith(name + "-")))
                        .singleElement()
                        .satisfies(kept ->
                                assertThat(kept).hasSameBinaryContentAs(RELEASED.resolve("data/" + name + ".jsonl")));
            }
        }
        assertExportHasTheReleasedRows();
    }

    /** Later builds may add columns at the end, and a new run adds rows. */
    private void assertExportHasTheReleasedRows() throws IOException {
        Path csv = folder.resolve("export.csv");
        succeed("export", "--data-dir", data, "--out", csv);
        List<String> exported = Files.readAllLines(csv);
        assertThat(Files.readAllLines(RELEASED.resolve("export.csv")))
                .hasSize(13)
                .allSatisfy(row -> assertThat(exported).anyMatch(now -> now.startsWith(row)));
    }

    /** The fixes may move as the methods improve. They were within 0.14 m of the truth. */
    private void assertArchiveGivesTheReleasedResults(Path site, Path calibration) throws IOException {
        Path out = folder.resolve("again");
        succeed("process", "--config", site, "--calibration", calibration, "--out", out, data.resolve("archive"));
        List<JsonNode> packets = lines(out.resolve("packets.jsonl"));
        List<JsonNode> fixes = lines(out.resolve("positions.jsonl"));
        List<JsonNode> oldPackets = lines(data.resolve("packets.jsonl"));
        List<JsonNode> oldFixes = lines(data.resolve("positions.jsonl"));
        assertThat(packets).hasSize(12).hasSameSizeAs(fixes);
        for (int i = 0; i < packets.size(); i++) {
            assertThat(packets.get(i).properties())
                    .containsAll(oldPackets.get(i).properties());
            assertThat(fixes.get(i).get("calibrated").asBoolean()).isTrue();
            for (String axis : List.of("x", "y")) {
                assertThat(fixes.get(i).get(axis).asDouble())
                        .isCloseTo(oldFixes.get(i).get(axis).asDouble(), within(0.2));
            }
        }
    }

    private static Invocation succeed(Object... args) {
        Invocation done = Invocation.of(args);
        assertThat(done.status()).as(done.err()).isZero();
        return done;
    }

    private static List<JsonNode> lines(Path file) throws IOException {
        List<JsonNode> objects = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            objects.add(JSON.readTree(line));
        }
        return objects;
    }
}
