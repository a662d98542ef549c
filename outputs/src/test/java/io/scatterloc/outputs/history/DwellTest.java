package io.scatterloc.outputs.history;

import static io.scatterloc.model.result.TagEvent.Kind.APPEAR;
import static io.scatterloc.model.result.TagEvent.Kind.ENTER;
import static io.scatterloc.model.result.TagEvent.Kind.EXIT;
import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DwellTest {
    private History history;

    @BeforeEach
    void open(@TempDir Path folder) {
        history = History.open(folder, Services.DEFAULT);
    }

    @AfterEach
    void close() throws IOException {
        history.close();
    }

    private void hear(String tag, int fromSecond, int toSecond) throws IOException {
        for (int second = fromSecond; second <= toSecond; second += 2) {
            history.place(
                    Samples.report(tag, START.plusSeconds(second), 1).position().orElseThrow());
        }
    }

    private void announce(String tag, int second, TagEvent.Kind kind) throws IOException {
        history.announce(Samples.event(tag, START.plusSeconds(second), kind, kind == APPEAR ? "" : "dock"));
    }

    private void keep(Duration age) throws IOException {
        history.follow(Services.DEFAULT.withHistory(new HistorySettings(true, age, 1_000_000_000)));
        Samples.settle(history);
    }

    private List<Dwell.Stay> stays(int fromSecond, int toSecond) throws IOException {
        return history.reader()
                .summaries()
                .dwell(START.plusSeconds(fromSecond), START.plusSeconds(toSecond), Optional.of("0a"), Optional.empty())
                .stays();
    }

    private static Dwell.Stay stay(int visits, double seconds, double longestSeconds, boolean open) {
        return new Dwell.Stay("dock", "dock", "0a", Optional.empty(), visits, seconds, longestSeconds, 0, open);
    }

    @Test
    void visitsAreCutAtBothEndsOfTheSpan() throws IOException {
        hear("0a", 0, 1000);
        announce("0a", 100, ENTER);
        announce("0a", 300, EXIT);
        announce("0a", 600, ENTER);
        keep(Duration.ofDays(1));
        assertThat(stays(200, 650)).containsExactly(stay(2, 150, 100, true));
        assertThat(stays(150, 160)).containsExactly(stay(1, 10, 10, true));
        assertThat(stays(300, 500)).isEmpty();
        assertThat(stays(-50, 99_999)).containsExactly(stay(2, 600, 400, true));
        assertThat(stays(2000, 3000)).isEmpty();
    }

    @Test
    void aReloadRenamesTagsAndZonesAndARemovedZoneKeepsItsName() throws IOException {
        hear("0a", 0, 10);
        announce("0a", 0, ENTER);
        history.follow(Services.DEFAULT.with(Map.of(), List.of(new Zone("dock", "The dock", List.of()))));
        history.follow(Services.DEFAULT.with(Map.of("0a", "Pallet"), List.of()));
        assertThat(stays(0, 10))
                .containsExactly(new Dwell.Stay("dock", "The dock", "0a", Optional.of("Pallet"), 1, 10, 10, 0, true));
        assertThatThrownBy(
                        () -> history.reader().summaries().dwell(START, START, Optional.empty(), Optional.of("moon")))
                .hasMessageContaining("[dock]");
    }

    @Test
    void anOutageWithinAVisitIsCountedApart() throws IOException {
        hear("0a", 0, 100);
        hear("0a", 400, 500);
        announce("0a", 0, ENTER);
        keep(Duration.ofDays(1));
        Dwell.Stay stay = stays(0, 500).get(0);
        assertThat(stay.unrecordedSeconds()).isBetween(290 - 2 * 8.4, 290.0);
        assertThat(stay.seconds() + stay.unrecordedSeconds()).isCloseTo(500, within(1e-6));
        assertThat(stays(200, 300))
                .containsExactly(new Dwell.Stay("dock", "dock", "0a", Optional.empty(), 1, 0, 0, 100, true));
        assertThat(history.reader().summaries().moment(START.plusSeconds(200)))
                .isEqualTo(new Summaries.Moment(
                        false, false, Optional.of(START.plusSeconds(100)), Optional.of(START.plusSeconds(400))));
    }

    @Test
    void aVisitWhoseExitWasLostEndsWhenItsTagWasLastHeard() throws IOException {
        hear("0b", 0, 1000);
        hear("0a", 0, 100);
        announce("0a", 0, ENTER);
        keep(Duration.ofDays(1));
        assertThat(stays(0, 1000)).containsExactly(stay(1, 110, 110, false));
        hear("0a", 800, 1000);
        announce("0a", 800, APPEAR);
        keep(Duration.ofDays(1));
        assertThat(stays(0, 1000)).containsExactly(stay(1, 110, 110, false));
        assertThat(stays(200, 700)).isEmpty();
    }

    @Test
    void anEntryAndAnExitThatHistoryMissedAreMadeUpForByTheNextPacket() throws IOException {
        history.flush();
        for (int second = 0; second <= 1000; second += 2) {
            List<String> zones = second >= 100 && second < 300 ? List.of("dock") : List.of();
            history.write(Samples.report("0a", START.plusSeconds(second), 1).withZones(zones, List.of()));
        }
        keep(Duration.ofDays(1));
        assertThat(stays(0, 1000)).containsExactly(stay(1, 200, 200, false));
    }

    @Test
    void aVisitOutlastsSnapshotsLateEventsAndTheDeletionOfItsEntry() throws IOException {
        announce("0a", 0, ENTER);
        for (int second = 0; second < 3 * Occupancy.SNAPSHOT_EVENTS; second += 2) {
            hear("0a", second, second);
            announce("0b", second, ENTER);
            announce("0b", second + 1, EXIT);
        }
        keep(Duration.ofSeconds(11_000));
        assertThat(history.span().orElseThrow().from()).isAfter(START.plusSeconds(1000));
        assertThat(stays(11_000, 11_100)).containsExactly(stay(1, 100, 100, true));
        announce("0a", 3000, EXIT);
        keep(Duration.ofDays(1));
        assertThat(stays(11_000, 11_100)).isEmpty();
        assertThat(stays(2900, 11_100)).containsExactly(stay(1, 100, 100, false));
    }
}
