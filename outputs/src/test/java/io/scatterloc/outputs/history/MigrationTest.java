package io.scatterloc.outputs.history;

import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.service.HistorySettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MigrationTest {
    /** It goes on from the frozen file's one position: ten more in each of 5,000 slots, with no flag of motion. */
    private static final String MORE = """
            WITH RECURSIVE s(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM s WHERE n < 49999)
            INSERT INTO positions (slot, tag, offset_us, flags, x_mm, y_mm, z_mm, radius95_mm,
                track_x_mm, track_y_mm, track_z_mm, track_radius95_mm)
            SELECT 188092804 + n / 10, 1, n % 10 * 800000, 1, 900, 900, 0, 400, n / 100 % 9 * 1000, 900, 0, 70 FROM s;
            INSERT OR IGNORE INTO visits SELECT DISTINCT tag, slot >> 9 FROM positions;
            """;

    private static List<Object> reports(HistoryReader reader) throws IOException {
        Instant to = START.plusSeconds(40_000);
        return List.of(
                reader.summaries().dwell(START, to, Optional.empty(), Optional.empty()),
                reader.summaries().heatMap(START, to, Optional.empty(), 1, 1000));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anEarlierVersionGivesTheSameReportsAsItIsMigratedAndThinned(int version, @TempDir Path folder)
            throws Exception {
        try (InputStream frozen = getClass().getResourceAsStream("version-" + version + ".sql");
                Sql sql = Samples.connect(folder)) {
            sql.run(new String(frozen.readAllBytes(), StandardCharsets.UTF_8) + MORE);
        }
        List<Object> reports;
        List<Position> positions;
        try (HistoryReader unmigrated = HistoryReader.open(folder)) {
            reports = reports(unmigrated);
            positions = Samples.all(unmigrated, "0a");
        }
        assertThat(((Dwell) reports.get(0)).stays().get(0).seconds()).isBetween(39_999.0, 40_000.0);
        assertThat(((HeatMap) reports.get(1)).cells()).hasSize(10);
        assertThat(positions.get(0).fix().height95M().isPresent()).isEqualTo(version == 3);
        assertThat(DatabaseFile.in(folder).inspect()).isEqualTo(version);
        try (History history = History.open(
                folder, new HistorySettings(true, Duration.ofDays(1), 1_000_000), Map.of("0a", "Pallet 7"))) {
            assertThat(Samples.ask(folder, "SELECT count(*) FROM kept"))
                    .as("opening sifts nothing")
                    .isEqualTo("0");
            assertThat(Samples.all(history.reader(), "0a")).isEqualTo(positions);
            Samples.settle(history);
            assertThat(history.thinnedTo()).isPresent();
            assertThat(reports(history.reader())).isEqualTo(reports);
            assertThat(Samples.all(history.reader(), "0a"))
                    .startsWith(positions.get(0))
                    .hasSizeLessThan(20_000);
        }
    }
}
