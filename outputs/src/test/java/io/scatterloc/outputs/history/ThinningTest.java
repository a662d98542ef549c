package io.scatterloc.outputs.history;

import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** For two hours, 0a lies still and 0b moves. 0c lies still, and is heard only from 1,000 s to 1,100 s. */
class ThinningTest {
    private static final Optional<String> NONE = Optional.empty();
    private static final Instant END = START.plusSeconds(7200);

    private History history;
    private HistoryReader reader;

    private static Position at(String tag, long millis, double x, boolean moving) {
        Fix fix = new Fix(new Point(x, 0.5), 0.25);
        return new Position(START.plusMillis(millis), tag, fix, fix.marked(false, moving), true, Map.of("heat", -21.5));
    }

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        history = History.open(folder, Services.DEFAULT);
        reader = history.reader();
        history.announce(Samples.event("0a", START, TagEvent.Kind.ENTER, "dock"));
        for (long millis = 0; millis <= 7_200_000; millis += 400) {
            history.place(at("0a", millis, 0.5, false));
            history.place(at("0b", millis, 10 + millis / 1e3 % 50 / 5, true));
            if (millis >= 1_000_000 && millis <= 1_100_000) {
                history.place(at("0c", millis, 5.5, false));
            }
        }
        cap(HistorySettings.DEFAULT.maxBytes());
    }

    @AfterEach
    void close() throws IOException {
        history.close();
    }

    private void cap(long bytes) throws IOException {
        history.follow(Services.DEFAULT.withHistory(new HistorySettings(true, Duration.ofDays(1), bytes)));
        Samples.settle(history);
    }

    private List<String> tagsAt(long seconds) throws IOException {
        return reader.latest(START.plusSeconds(seconds), Duration.ofSeconds(10), NONE, 9).items().stream()
                .map(Position::tag)
                .toList();
    }

    private HeatMap heat(int mostWindows) throws IOException {
        return reader.summaries().heatMap(START, END, NONE, 1, mostWindows);
    }

    @Test
    void aLowerCapThinsTheOldestAndKeepsTheWholeSpan() throws IOException {
        assertThat(history.thinnedTo()).isEmpty();
        cap(900_000);
        assertThat(history.span()).contains(new History.Span(START, END));
        assertThat(history.thinnedTo().orElseThrow()).isBetween(START.plusSeconds(3600), END);
        Instant hour = START.plusSeconds(3600);
        assertThat(reader.positions("0a", START, hour, NONE, 9999).items()).hasSizeBetween(14, 15);
        assertThat(reader.positions("0b", START, hour, NONE, 9999).items()).hasSizeBetween(500, 515);
        assertThat(reader.positions("0a", END.minusSeconds(40), END, NONE, 9999).items())
                .hasSize(101);
        assertThat(reader.events(NONE, START, END, NONE, 9).items()).hasSize(1);
        assertThat(Samples.all(reader, "0a").get(0)).isEqualTo(at("0a", 0, 0.5, false));
    }

    @Test
    void aPastMomentHasTheSameTagsAfterThinning() throws IOException {
        for (long bytes : new long[] {1_000_000_000, 900_000}) {
            cap(bytes);
            for (long second = 900; second < 1400; second++) {
                assertThat(tagsAt(second)).as("at %d s", second).hasSize(second >= 1000 && second <= 1110 ? 3 : 2);
            }
        }
        assertThat(reader.summaries().moment(START.plusSeconds(77)))
                .isEqualTo(new Summaries.Moment(true, true, Optional.empty(), Optional.empty()));
    }

    @Test
    void anExportHasEachPositionOnceAndMarksTheThinned() throws IOException {
        cap(900_000);
        StringWriter csv = new StringWriter();
        reader.exportCsv(NONE, Instant.MIN, Instant.MAX, csv);
        List<String> lines = csv.toString().lines().toList();
        assertThat(lines.get(0)).endsWith(",thinned,value_heat");
        assertThat(lines.get(1)).endsWith(",true,-21.5");
        assertThat(lines.get(lines.size() - 1)).endsWith(",false,-21.5");
        assertThat(lines.subList(1, lines.size())).isSorted().doesNotHaveDuplicates();
        assertThat(lines.stream().filter(line -> line.contains(",0b,"))).hasSameSizeAs(Samples.all(reader, "0b"));
    }

    @Test
    void theHeatMapWeighsByTimeAndThinningLeavesItAlone() throws IOException {
        HeatMap whole = heat(1000);
        assertThat(whole.cells())
                .startsWith(new HeatMap.Cell(0.5, 0.5, whole.cells().get(0).seconds()))
                .hasSize(12);
        assertThat(whole.cells().get(0).seconds()).isCloseTo(7200, within(0.001));
        assertThat(whole.cells().get(1).seconds()).isCloseTo(110, within(0.001));
        assertThat(whole.cells().stream().mapToDouble(HeatMap.Cell::seconds).sum())
                .isCloseTo(14_510, within(0.001));
        // A thousand kept positions fall into ten cells, so a cell's time has a standard deviation of 68 s.
        assertThat(whole.cells().subList(2, 12))
                .allSatisfy(cell -> assertThat(cell.seconds()).isCloseTo(720, within(136.0)));
        cap(900_000);
        assertThat(heat(1000)).isEqualTo(whole);
    }

    @Test
    void aSampledHeatMapSaysSoAndKeepsTheScale() throws IOException {
        HeatMap sampled = heat(24);
        assertThat(sampled.sampledShare()).isEqualTo(8.0 / 27);
        assertThat(sampled.cells().get(0).seconds()).isCloseTo(7200, within(900.0));
    }

    @Test
    void aLatePositionJoinsAThinnedWindowWithoutDisplacingItsOthers() throws IOException {
        cap(900_000);
        List<Position> before = Samples.all(reader, "0b");
        history.place(at("0c", 2_000_000, 5.5, false));
        cap(900_000);
        history.place(at("0a", 7_600_000, 0.5, false));
        cap(900_000);
        assertThat(Samples.all(reader, "0c")).endsWith(at("0c", 2_000_000, 5.5, false));
        assertThat(Samples.all(reader, "0b")).startsWith(before.subList(0, 500).toArray(Position[]::new));
        assertThat(heat(1000).cells().get(1).seconds()).isCloseTo(120, within(0.001));
    }
}
