package io.scatterloc.outputs.history;

import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.HistorySettings;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryReaderTest {
    private static final List<String> TAGS = List.of("f".repeat(128), "0b", "0a", "00ab", "1");
    private static final Optional<String> NONE = Optional.empty();

    @TempDir
    Path folder;

    private interface Query<T> {
        Page<T> page(Optional<String> cursor) throws IOException;
    }

    private static <T> List<T> pages(Query<T> query) throws IOException {
        Page<T> page = query.page(NONE);
        List<T> items = new ArrayList<>(page.items());
        while (page.next().isPresent()) {
            assertThat(page.next().get()).matches("[\\w-]+");
            page = query.page(page.next());
            assertThat(page.items()).isNotEmpty();
            items.addAll(page.items());
        }
        return items;
    }

    private History open(Map<String, String> names) {
        return History.open(folder, HistorySettings.DEFAULT, names);
    }

    @Test
    void pagesHoldWhatAPlainSearchFindsThoughRowsCameTwiceAndOutOfOrder() throws IOException {
        Random random = new Random(1);
        List<Position> stored = new ArrayList<>();
        try (History history = open(Map.of())) {
            Instant time = START;
            for (int i = 0; i < 2000; i++) {
                time = time.plusMillis(random.nextInt(200) == 0 ? 10_000_000 : 500);
                Report report = Samples.report(
                        TAGS.get(random.nextInt(5)), time.plusNanos(1000L * random.nextInt(2_000_000)), i);
                history.write(report);
                history.write(report);
                stored.add(report.position().orElseThrow());
            }
        }
        stored.sort(Comparator.comparing(Position::time));
        try (History history = open(Map.of())) {
            HistoryReader reader = history.reader();
            assertThat(history.span())
                    .contains(new History.Span(
                            stored.get(0).time(), stored.get(1999).time()));
            for (int trial = 0; trial < 30; trial++) {
                int first = random.nextInt(2000);
                List<Position> range = stored.subList(first, first + 1 + random.nextInt(2000 - first));
                Instant from = range.get(0).time();
                Instant to = range.get(range.size() - 1).time();
                String tag = range.get(trial % 2 == 0 ? 0 : range.size() - 1).tag();
                int limit = 1 + random.nextInt(60);
                assertThat(pages(cursor -> reader.positions(tag, from, to, cursor, limit)))
                        .isEqualTo(range.stream()
                                .filter(each -> each.tag().equals(tag))
                                .toList());
                Instant at = to.plusSeconds(trial % 3 * 4000L);
                Duration lookBack = Duration.ofSeconds(trial % 2 == 0 ? 2 : 30_000);
                Map<String, Position> last = new TreeMap<>();
                stored.stream()
                        .filter(each -> !each.time().isAfter(at) && !each.time().isBefore(at.minus(lookBack)))
                        .forEach(each -> last.put(each.tag(), each));
                assertThat(pages(cursor -> reader.latest(at, lookBack, cursor, 2)))
                        .containsExactlyElementsOf(last.values());
            }
            assertThat(Samples.all(reader, "dead")).isEmpty();
        }
    }

    @Test
    void eventsOfOneTimeKeepTheirOrderAcrossPagesAndAreStoredOnce() throws IOException {
        List<TagEvent> events = List.of(
                Samples.event("0b", START, TagEvent.Kind.APPEAR, ""),
                Samples.event("0a", START, TagEvent.Kind.EXIT, "z'); DROP TABLE events;--"),
                Samples.event("0a", START, TagEvent.Kind.ENTER, "a"),
                Samples.event("0a", START.plusSeconds(9), TagEvent.Kind.SILENT, ""));
        for (int expected : new int[] {4, 0}) {
            History history = open(Map.of());
            for (TagEvent event : events) {
                history.announce(event);
            }
            history.close();
            assertThat(Samples.metric(history, "history.rows.written")).isEqualTo(expected);
        }
        try (HistoryReader reader = HistoryReader.open(folder)) {
            assertThat(pages(cursor -> reader.events(NONE, Instant.MIN, Instant.MAX, cursor, 1)))
                    .isEqualTo(events);
            assertThat(pages(cursor -> reader.events(Optional.of("0a"), START, START, cursor, 1)))
                    .isEqualTo(events.subList(1, 3));
        }
    }

    @Test
    void aBadCursorIsBadInput() throws IOException {
        try (History history = open(Map.of())) {
            HistoryReader reader = history.reader();
            for (String text : List.of("", "p", "t' OR 1", "e1", "p" + "9".repeat(19))) {
                Optional<String> cursor = Optional.of(text);
                assertThatThrownBy(() -> reader.positions("0a", START, START, cursor, 1))
                        .isInstanceOf(BadInputException.class);
                assertThatThrownBy(() -> reader.latest(START, Duration.ZERO, cursor, 1))
                        .isInstanceOf(BadInputException.class);
                assertThatThrownBy(() -> reader.events(NONE, START, START, cursor, 1))
                        .isInstanceOf(BadInputException.class);
            }
        }
    }

    @Test
    void hostileNamesStayTextInCsv() throws IOException {
        Map<String, String> cells = Map.of(
                "=1+1", "\"'=1+1\"",
                " @SUM(A1)", "\"' @SUM(A1)\"",
                "-2", "\"'-2\"",
                "+2", "\"'+2\"",
                "\tx", "\"'\tx\"",
                "a\",\n=b", "\"a\"\",\n=b\"",
                "'); DROP TABLE names;--", "\"'); DROP TABLE names;--\"");
        try (History history = open(Map.of())) {
            history.write(Samples.report("0a", START, 1));
        }
        for (Map.Entry<String, String> cell : cells.entrySet()) {
            try (History history = open(Map.of("0a", cell.getKey()))) {
                StringWriter csv = new StringWriter();
                history.reader().exportCsv(NONE, Instant.MIN, Instant.MAX, csv);
                assertThat(csv.toString())
                        .isEqualTo(PositionCsv.HEADER + "\n2020-01-01T00:00:00.000000Z,0a," + cell.getValue()
                                + ",1.0,-1.234,0.5,0.25,false,2.001,3.0,0.0,0.125,false,false,,,,false\n");
            }
        }
    }

    @Test
    void anExportOfManyChunksHasEveryRowOnceInOrder() throws IOException {
        try (History history = open(Map.of())) {
            for (int i = 0; i < 25_000; i++) {
                history.write(Samples.report(TAGS.get(i % 5), START.plusMillis(i / 5 * 3), i));
            }
        }
        try (HistoryReader reader = HistoryReader.open(folder)) {
            for (Optional<String> tag : List.of(NONE, Optional.of("0a"))) {
                StringWriter csv = new StringWriter();
                reader.exportCsv(tag, Instant.MIN, Instant.MAX, csv);
                List<String> lines = csv.toString().lines().skip(1).toList();
                assertThat(lines).isSorted();
                assertThat(new HashSet<>(lines).size())
                        .isEqualTo(lines.size())
                        .isEqualTo(tag.isEmpty() ? 25_000 : 5000);
            }
        }
    }
}
