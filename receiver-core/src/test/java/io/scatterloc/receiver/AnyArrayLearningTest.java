package io.scatterloc.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.calibration.PhaseCheck;
import io.scatterloc.dsp.calibration.Residual;
import io.scatterloc.dsp.calibration.Sighting;
import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.receiver.calibration.Calibrator;
import io.scatterloc.receiver.calibration.Solution;
import io.scatterloc.simulator.Room;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calibration of arrays that are no evenly spaced line, from tags at unknown heights. */
class AnyArrayLearningTest {
    private static final String Y = "0 0 0; 0.6 0 0; -0.24 0.42 0; -0.18 -0.31 0";
    private static final String SQUARE = "0 0 0; 0.159 0 0; 0.159 0.159 0; 0 0.159 0";
    private static final String LINE = "0 0 0; 0.159 0 0; 0.318 0 0; 0.477 0 0";

    /** Takes offsets as "x y z; x y z". Their mean is at the testbed's receiver. */
    private static Site site(String offsets) {
        Site usual = Testbed.withHeights();
        Receiver receiver = usual.receivers().get(0);
        List<Point> offsetsM = Arrays.stream(offsets.split("; "))
                .map(each -> Arrays.stream(each.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .map(xyz -> new Point(xyz[0], xyz[1], xyz[2]))
                .toList();
        int count = offsetsM.size();
        return new Site(
                new Area(usual.area().min(), usual.area().max(), 0.2, 1.8),
                usual.waveform(),
                usual.tag(),
                usual.clocks(),
                usual.transmitters(),
                List.of(new Receiver(
                        receiver.id(),
                        receiver.position(),
                        receiver.sampleRateHz(),
                        CentredArray.of(Point.ORIGIN, offsetsM, 0, AntennaArray.Facing.BOTH)
                                .array(),
                        IntStream.range(0, count).boxed().toList(),
                        IntStream.range(count, 2 * count).boxed().toList())),
                usual.processing().with(LocatorSettings.Method.DIRECT));
    }

    private static Solution learn(Rig rig, Site stated, int tags) {
        return Calibrator.solve(rig.survey(stated, rig.places(tags), Map.of()), Set.of());
    }

    /** Returns the median error in x and y of new tags. */
    private static double medianM(Rig rig, Calibration calibration) {
        Estimator estimator = Estimator.of(rig.site, rig.receiver);
        Locator locator = Locator.of(rig.site);
        Equaliser equaliser = new Equaliser(rig.site, calibration);
        return rig.places(41).values().stream()
                .mapToDouble(tag -> {
                    PacketCfr packet = rig.packet(tag, PacketCfr.Detail.POOLED);
                    equaliser.apply(packet);
                    Observation seen =
                            new Observation("rx1", 0, Instant.EPOCH, "0", "0", 0, estimator.estimate(packet));
                    Point error = locator.locate(List.of(seen))
                            .orElseThrow()
                            .position()
                            .minus(tag);
                    return Math.hypot(error.x(), error.y());
                })
                .sorted()
                .toArray()[20];
    }

    private static void assertPhases(Rig rig, Calibration.Phases found, double withinDeg) {
        int first = rig.receiver.array().elements();
        for (int m = 0; m < first; m++) {
            assertThat(Math.IEEEremainder(
                            found.backscatterDeg().get(m) - rig.phaseDeg[first + m] + rig.phaseDeg[first], 360))
                    .isCloseTo(0, within(withinDeg));
        }
    }

    @ParameterizedTest
    @CsvSource({
        Y + ", OFFICE, 0.3",
        SQUARE + ", FREE, 0.1",
        LINE + ", FREE, 0.15",
        "0 0 0, FREE, 0.3",
        "0 0 0; 0 0 0.3, FREE, 0.3",
        "0 0 0; 0.16 0 0; 0.64 0 0, FREE, 0.15",
        "0 0 0; 0.4 0 0.1; 0 0.5 0; -0.3 0.1 0.3; 0.1 -0.3 -0.2; 0.3 0.3 0.4; -0.2 -0.2 0; 0.1 0.1 -0.3, FREE, 0.1"
    })
    void unsurveyedTagsCalibrateAnArrayThatIsALittleTurned(String offsets, Room room, double mostM) {
        Rig rig = new Rig(site(offsets), room, 31).withErrors(2, 8).turnedBy(4);
        Solution solution = learn(rig, rig.site, 40);
        assertThat(solution.warnings()).isEmpty();
        assertPhases(rig, solution.calibration().phases(), 15);
        assertThat(medianM(rig, solution.calibration())).isLessThan(mostM);
    }

    @ParameterizedTest
    @CsvSource({Y + ", 180, correct axis_deg", Y + ", -37, correct axis_deg", SQUARE + ", 90, order of its channels"})
    void anotherAxisIsFoundAndAllowedFor(String offsets, double turnDeg, String remedy) {
        Rig rig = new Rig(site(offsets), Room.OFFICE, 32).withErrors(2, 8).turnedBy(turnDeg);
        Solution solution = learn(rig, rig.site, 30);
        assertThat(solution.warnings()).singleElement().asString().contains("Another axis fits better", remedy);
        double foundDeg = solution.calibration().surroundings().orElseThrow().axisOffsetDeg();
        assertThat(Math.IEEEremainder(foundDeg - turnDeg, 360)).isCloseTo(0, within(3.0));
        assertThat(medianM(rig, solution.calibration())).isLessThan(0.3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 0 0; -0.24 0.42 0; -0.18 -0.31 0; 0.6 0 0|" + Y + "|backscatter_channels [4, 7, 5, 6]",
                "0 0 0; 0 0.6 0; 0.42 -0.24 0; -0.31 -0.18 0|" + Y + "|seems mirrored",
                "0 0 0; 0.318 0 0; 0.159 0 0; 0.477 0 0|" + LINE + "|backscatter_channels [4, 6, 5, 7]"
            })
    void antennasThatStandOtherwiseAreNamed(String built, String stated, String advice) {
        Rig rig = new Rig(site(built), Room.OFFICE, 33).withErrors(2, 8);
        Solution solution = learn(rig, site(stated), 40);
        assertThat(solution.warnings()).anyMatch(warning -> warning.contains(advice));
        assertThat(solution.calibration().surroundings().orElseThrow().good()).isFalse();
    }

    @Test
    void theHeightsThatASurveyLeavesOutAreFound() {
        Rig rig = new Rig(site(Y), Room.FREE, 34).withErrors(2, 8);
        Map<String, Point> real = rig.places(12);
        Map<String, Point> surveyed = new HashMap<>(real);
        surveyed.replaceAll((tag, place) -> new Point(place.x(), place.y(), 1));
        Solution solution =
                Calibrator.solve(rig.fill(new Survey(rig.site, rig.receiver, surveyed, real.keySet()), real), Set.of());
        assertThat(solution.tags()).hasSize(12).allMatch(Residual::used).allMatch(tag -> tag.phaseDeg() < 3);
        assertPhases(rig, solution.calibration().phases(), 3);
    }

    @Test
    void thePhasesAreFoundAfterAReopenFromAnyTagsOrFromNewReferenceTags() {
        Rig rig = new Rig(site(Y), Room.FREE, 35).withErrors(2, 8).turnedBy(5);
        Calibration before = learn(rig, rig.site, 30).calibration();
        rig.reopen();
        assertPhases(
                rig,
                Calibrator.rephase(rig.survey(rig.places(12), Map.of()), before)
                        .orElseThrow()
                        .phases(),
                10);

        PhaseCheck check = new PhaseCheck(rig.site, rig.receiver, before);
        rig.places(3).forEach((tag, place) -> {
            PacketCfr packet = rig.packet(place, PacketCfr.Detail.POOLED);
            new Equaliser(rig.site, before).apply(packet);
            check.add(Sighting.of(rig.site, tag, place, packet, before.phases()));
        });
        assertThat(check.solve().orElseThrow().outvoted()).isEmpty();
        assertPhases(rig, check.solve().orElseThrow().phases(), 10);
    }

    @Test
    void aFileServesOnlyTheOffsetsThatItWasMadeFor() {
        Rig rig = new Rig(site(Y), Room.FREE, 36);
        Calibration made = learn(rig, rig.site, 4).calibration();
        String text = CalibrationFile.toText(made);
        Path path = Path.of("rx1.json");
        assertThat(CalibrationFile.read(text, path, rig.site, rig.receiver)).isEqualTo(made);
        for (Site other : List.of(site(Y.replace("0.42", "0.44")), site(LINE))) {
            assertThatThrownBy(() -> CalibrationFile.read(
                            text, path, other, other.receivers().get(0)))
                    .hasMessageContaining("array.offsets_m");
        }
    }
}
