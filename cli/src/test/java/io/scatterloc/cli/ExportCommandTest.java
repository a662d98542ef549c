package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.history.History;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportCommandTest {
    private static final Instant START = Instant.parse("2026-03-01T08:00:00Z");

    private final StringWriter err = new StringWriter();
    private final StopSignal stop = new StopSignal();

    @TempDir
    Path folder;

    @BeforeEach
    void store() throws IOException {
        try (History history = History.open(folder, HistorySettings.DEFAULT, Map.of("0a", "Kühler"))) {
            for (int second = 0; second < 10; second++) {
                history.write(new Report(
                        new Observation(
                                "rx",
                                second,
                                START.plusSeconds(second),
                                second % 2 == 0 ? "0a" : "0b",
                                "",
                                5,
                                List.of()),
                        Optional.of(new Fix(new Point(second, -2), 0.25))));
            }
        }
    }

    private int export(Path dataDir, Path out, String... options) {
        List<String> args =
                new ArrayList<>(List.of("export", "--data-dir", dataDir.toString(), "--out", out.toString()));
        args.addAll(List.of(options));
        return Main.commandLine(stop).setErr(new PrintWriter(err, true)).execute(args.toArray(String[]::new));
    }

    @Test
    void replacesAFileOnlyWhenTold() throws IOException {
        Path csv = Files.writeString(folder.resolve("earlier.csv"), "kept");
        assertThat(export(folder, csv)).isEqualTo(2);
        assertThat(csv).hasContent("kept");
        assertThat(export(folder, csv, "--overwrite")).isZero();
        assertThat(csv).content().contains("time,");
    }

    @Test
    void writesOneTagBetweenTwoTimesWithItsName() throws IOException {
        Path csv = folder.resolve("out.csv");
        assertThat(export(
                        folder,
                        csv,
                        "--tag",
                        "0A",
                        "--from",
                        "2026-03-01T09:00:02+01:00",
                        "--to",
                        "2026-03-01T08:00:04Z"))
                .isZero();
        assertThat(Files.readAllLines(csv))
                .hasSize(3)
                .endsWith(
                        "2026-03-01T08:00:04.000000Z,0a,\"Kühler\",4.0,-2.0,0.0,0.25,false,4.0,-2.0,0.0,0.25,false,false,,,,false");
    }

    @Test
    void writesAHeatMapOrDwellTimes() throws IOException {
        Path csv = folder.resolve("out.csv");
        assertThat(export(folder, csv, "--heatmap", "--cell-m", "0")).isEqualTo(2);
        assertThat(export(folder, csv, "--heatmap", "--dwell")).isEqualTo(2);
        assertThat(export(folder, csv, "--zone", "dock")).isEqualTo(2);
        assertThat(export(folder, csv, "--heatmap", "--cell-m", "20")).isZero();
        assertThat(csv).hasContent("x,y,seconds,cell_m,sampled_share\n10,-10,17,20.0,1");
        assertThat(export(folder, csv, "--dwell", "--overwrite")).isZero();
        assertThat(csv).content().startsWith("zone,zone_name,tag,");
    }

    @Test
    void badInputIsNamedAndWritesNothing() {
        Path csv = folder.resolve("out.csv");
        assertThat(export(folder, csv, "--tag", "pallet")).isEqualTo(2);
        assertThat(export(folder, csv, "--from", "yesterday")).isEqualTo(2);
        assertThat(export(folder, csv, "--from", "2027-01-01T00:00Z", "--to", "2026-01-01T00:00Z"))
                .isEqualTo(2);
        assertThat(export(folder.resolve("absent"), csv)).isEqualTo(2);
        assertThat(export(folder, folder.resolve("absent/out.csv"))).isEqualTo(2);
        assertThat(export(folder, folder.resolve("history.db"))).isEqualTo(2);
        assertThat(err.toString())
                .contains("in hex", "'yesterday'", "swap", "no history", "another --out", "overwrite");
        assertThat(csv).doesNotExist();
    }

    @Test
    void aStoppedExportSaysThatItIsIncomplete() {
        stop.raise();
        assertThat(export(folder, folder.resolve("out.csv"))).isEqualTo(1);
        assertThat(err.toString()).contains("incomplete");
    }
}
