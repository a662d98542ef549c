package io.scatterloc.tools.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.Room;
import io.scatterloc.tools.planning.Candidates.Candidate;
import io.scatterloc.tools.planning.Conditions.Use;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdvisorTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void everyCandidateLiesInTheAreaAndReadsBackAsItWasTried(int elements, @TempDir Path dir) throws IOException {
        Site testbed = Testbed.withHeights();
        Receiver old = testbed.receivers().get(0);
        Site site = testbed.withReceivers(List.of(new Receiver(
                old.id(),
                old.position(),
                old.sampleRateHz(),
                new AntennaArray(elements, 0.1, 0, AntennaArray.Facing.BOTH),
                IntStream.range(0, elements).boxed().toList(),
                IntStream.range(elements, 2 * elements).boxed().toList())));
        List<Candidate> all = Stream.of(
                        Candidates.shapes(site), Candidates.arrayPlaces(site), Candidates.transmitterPlaces(site))
                .flatMap(List::stream)
                .toList();
        assertThat(all).hasSizeGreaterThan(15);
        for (Candidate each : all) {
            Site read = SiteFile.read(Files.writeString(dir.resolve("site.yaml"), SiteFile.toYaml(each.site())));
            assertThat(read.receivers())
                    .as(each.description())
                    .isEqualTo(each.site().receivers());
            assertThat(read.transmitters()).allMatch(one -> site.area().contains(one.position()));
            Receiver moved = read.receivers().get(0);
            assertThat(IntStream.range(0, elements))
                    .allMatch(m -> site.area()
                            .contains(moved.position().plus(moved.array().siteOffsetM(m))));
        }
    }

    @Test
    void noRoomServesTwoUses() {
        Conditions conditions = new Conditions(Room.LAB, 12, 5, 1);
        assertThat(Stream.of(Use.values()).flatMap(use -> conditions.roomSeeds(use, 12).stream()))
                .hasSize(36)
                .doesNotHaveDuplicates();
    }

    @Test
    void aGainMustBeLargeAndHoldFromRoomToRoom() {
        Forecast before = withErrors(1, 1, 1, 1);
        assertThat(Advisor.isBetter(withErrors(0.7, 0.8, 0.75, 0.7), before)).isTrue();
        assertThat(Advisor.isBetter(withErrors(0.97, 0.97, 0.97, 0.97), before)).isFalse();
        assertThat(Advisor.isBetter(withErrors(0.1, 0.8, 1.04, 1.04), before)).isFalse();
    }

    private static Forecast withErrors(double... byRoomM) {
        return new Forecast(
                Floor.of(Testbed.site().area(), 1),
                IntStream.range(0, byRoomM.length)
                        .mapToObj(room -> new Trial(
                                room, 0, Point.ORIGIN, 0, true, Optional.of(new Fix(new Point(byRoomM[room], 0), 1))))
                        .toList());
    }
}
