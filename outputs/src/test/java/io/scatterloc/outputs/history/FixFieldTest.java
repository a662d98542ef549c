package io.scatterloc.outputs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.outputs.FixField;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** These tests go through every declared field, so they also hold for one that is added later. */
class FixFieldTest {
    /** A fix in which the given field is 1 and every other is 0. */
    private static Fix only(FixField field) {
        return FixField.read(each -> each.equals(field) ? 1 : 0);
    }

    @Test
    void eachFieldIsReadIntoItsOwnPlace() {
        for (FixField field : FixField.ALL) {
            assertThat(FixField.ALL.stream().filter(each -> each.value().applyAsDouble(only(field)) == 1))
                    .containsExactly(field);
        }
    }

    @Test
    void historyKeepsEachFieldOfTheFixApartFromThatOfTheTrack(@TempDir Path folder) throws IOException {
        List<FixField> fields = FixField.ALL;
        List<Report> reports = fields.stream()
                .map(field -> {
                    int i = fields.indexOf(field);
                    Observation seen = new Observation("rx", i, Samples.START.plusSeconds(i), "0a", "", 5, List.of());
                    return new Report(
                            seen, Optional.of(only(field)), Optional.of(only(fields.get((i + 1) % fields.size()))));
                })
                .toList();
        try (History history = History.open(folder, HistorySettings.DEFAULT, Map.of())) {
            for (Report report : reports) {
                history.write(report);
            }
        }
        try (HistoryReader reader = HistoryReader.open(folder)) {
            assertThat(Samples.all(reader, "0a"))
                    .isEqualTo(reports.stream()
                            .map(report -> report.position().orElseThrow())
                            .toList());
        }
    }

    @Test
    void releasedColumnsKeepTheirPlaces() {
        assertThat(PositionCsv.HEADER)
                .startsWith("time,tag,name,x,y,z,radius95_m,ambiguous,"
                        + "track_x,track_y,track_z,track_radius95_m,track_ambiguous,calibrated");
    }
}
