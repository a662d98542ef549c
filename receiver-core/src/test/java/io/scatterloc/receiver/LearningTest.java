package io.scatterloc.receiver;

import static io.scatterloc.receiver.Rig.RECEIVER;
import static io.scatterloc.receiver.Rig.SITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.calibration.Residual;
import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.receiver.calibration.Calibrator;
import io.scatterloc.receiver.calibration.Solution;
import io.scatterloc.simulator.Room;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Calibration from tags at unknown places, on simulated responses with known channel errors. */
class LearningTest {
    private record Accuracy(double medianM, double covered) {}

    private static Solution learn(Rig rig, Map<String, Point> places) {
        return Calibrator.solve(rig.survey(places, Map.of()), Set.of(EstimatorSettings.Method.JRAC));
    }

    /** Locates a lattice of places, at none of which a calibration has heard a tag. */
    private static Accuracy accuracy(Rig rig, Optional<Calibration> calibration, LocatorSettings.Method method) {
        Site site = SITE.withProcessing(SITE.processing().with(method));
        Estimator estimator = Estimator.of(site, RECEIVER);
        Locator locator = Locator.of(site);
        Optional<Equaliser> equaliser = calibration.map(found -> new Equaliser(site, found));
        double[] errorsM = new double[60];
        int covered = 0;
        for (int i = 0; i < errorsM.length; i++) {
            Point tag = new Point(-18 + 1.25 * (i % 15), 0.4 + 1.7 * Math.floorDiv(i, 15));
            PacketCfr packet = rig.packet(tag, PacketCfr.Detail.POOLED);
            equaliser.ifPresent(each -> each.apply(packet));
            Observation seen =
                    new Observation(RECEIVER.id(), 0, Instant.EPOCH, "0", "0", 0, estimator.estimate(packet));
            Fix fix = locator.locate(List.of(seen)).orElse(new Fix(new Point(100, 100), 0));
            errorsM[i] = fix.position().distanceTo(tag);
            covered += errorsM[i] <= fix.radius95M() ? 1 : 0;
        }
        Arrays.sort(errorsM);
        return new Accuracy(errorsM[errorsM.length / 2], (double) covered / errorsM.length);
    }

    private static void assertPhases(Rig rig, int first, List<Double> foundDeg, double withinDeg) {
        for (int m = 0; m < 4; m++) {
            assertThat(Math.IEEEremainder(foundDeg.get(m) - rig.phaseDeg[first + m] + rig.phaseDeg[first], 360))
                    .isCloseTo(0, within(withinDeg));
        }
    }

    @ParameterizedTest
    @CsvSource({"FREE, 8, 0.06", "SPARSE, -300, 0.25", "HALL, 8, 0.45"})
    void unsurveyedTagsGiveEveryLocatorItsAccuracyAndAnHonestRadius(Room room, double bandNs, double medianM) {
        Rig rig = new Rig(room, 11).withErrors(2, bandNs);
        Solution solution = learn(rig, rig.places(40));
        assertThat(solution.warnings()).isEmpty();
        assertThat(solution.calibration().surroundings().orElseThrow().good()).isTrue();
        assertPhases(rig, 4, solution.calibration().phases().backscatterDeg(), 12);
        Optional<Calibration> found = Optional.of(solution.calibration());
        Accuracy direct = accuracy(rig, found, LocatorSettings.Method.DIRECT);
        assertThat(direct.medianM()).isLessThan(medianM);
        assertThat(direct.covered()).isGreaterThan(0.85);
        Accuracy irls = accuracy(rig, found, LocatorSettings.Method.IRLS);
        assertThat(irls.medianM())
                .isLessThan(accuracy(rig, Optional.empty(), LocatorSettings.Method.IRLS)
                                .medianM()
                        / 1.5);
        assertThat(irls.covered()).isGreaterThan(0.85);
    }

    @Test
    void aFewTagsAreNamedAsTooFewAndLeaveFlawlessHardwareAlone() {
        Rig rig = new Rig(Room.HALL, 12);
        Solution solution = learn(rig, rig.places(5));
        assertThat(solution.warnings()).singleElement().asString().startsWith("Too few tags");
        assertThat(solution.calibration().surroundings().orElseThrow().good()).isFalse();
        assertThat(solution.calibration().phases().backscatterDeg()).containsOnly(0.0);
        assertThat(accuracy(rig, Optional.of(solution.calibration()), LocatorSettings.Method.DIRECT)
                        .medianM())
                .isLessThan(1.15
                        * accuracy(rig, Optional.empty(), LocatorSettings.Method.DIRECT)
                                .medianM());
    }

    @Test
    void tagsInOneCornerAreNamedAsTooFewPlaces() {
        Rig rig = new Rig(Room.SPARSE, 13).withErrors(2, 8);
        Map<String, Point> places = rig.places(30);
        places.replaceAll((tag, place) -> new Point(-14 + place.x() / 5, place.y() / 2));
        assertThat(learn(rig, places).warnings()).singleElement().asString().startsWith("Too few places");
    }

    @Test
    void aTagAtRestIsOnePlaceAndOneThatIsCarriedIsMany() {
        Rig rig = new Rig(Room.HALL, 14).withErrors(2, 8);
        Survey survey = new Survey(SITE, RECEIVER, Map.of());
        for (int i = 0; i < 30; i++) {
            survey.add("resting", rig.packet(new Point(-5, 1), PacketCfr.Detail.POOLED));
        }
        assertThat(survey.places()).isOne();
        for (Point place : rig.places(400).values()) {
            survey.add("carried", rig.packet(place, PacketCfr.Detail.POOLED));
        }
        assertThat(survey.placesSeen()).isGreaterThan(350);
        assertThat(survey.places()).isBetween(100, 200);
    }

    @ParameterizedTest
    @CsvSource({"12, correct axis_deg", "90, correct axis_deg", "180, reverse order"})
    void anotherAxisIsFoundAndAllowedFor(double turnDeg, String remedy) {
        Rig rig = new Rig(Room.SPARSE, 15).withErrors(2, 8).turnedBy(turnDeg);
        Solution solution = learn(rig, rig.places(40));
        assertThat(solution.warnings())
                .singleElement()
                .asString()
                .startsWith("Another axis fits better")
                .contains(remedy);
        double foundDeg = solution.calibration().surroundings().orElseThrow().axisOffsetDeg();
        assertThat(Math.IEEEremainder(foundDeg - turnDeg, 360)).isCloseTo(0, within(3.5));
        assertThat(accuracy(rig, Optional.of(solution.calibration()), LocatorSettings.Method.DIRECT)
                        .medianM())
                .isLessThan(0.3);
    }

    private static Solution learn(Rig rig, Site stated, Map<String, Point> places) {
        return Calibrator.solve(rig.survey(stated, places, Map.of()), Set.of());
    }

    private static Site facingLeft(Point centre) {
        AntennaArray array = RECEIVER.array();
        return SITE.withReceivers(List.of(RECEIVER.withAntennas(
                centre,
                new AntennaArray(array.elements(), array.spacingM(), array.axisRadians(), AntennaArray.Facing.LEFT))));
    }

    @ParameterizedTest
    @EnumSource(names = {"DIRECT", "IRLS"})
    void reversedChannelsLeaveTagsOnTheSideThatTheArrayFaces(LocatorSettings.Method method) {
        Site site =
                facingLeft(RECEIVER.position()).withProcessing(SITE.processing().with(method));
        Rig rig = new Rig(Room.FREE, 18).withErrors(2, 8).turnedBy(180);
        Map<String, Point> places = rig.places(20);
        places.replaceAll((tag, place) -> new Point(place.x(), 3.5 + place.y() / 2));
        Solution solution = learn(rig, site, places);
        assertThat(solution.warnings()).singleElement().asString().contains("reverse order");
        Point tag = new Point(-5, 5.5);
        PacketCfr packet = rig.packet(tag, PacketCfr.Detail.POOLED);
        new Equaliser(site, solution.calibration()).apply(packet);
        Estimator estimator = Estimator.of(site, site.receivers().get(0));
        Observation seen = new Observation(RECEIVER.id(), 0, Instant.EPOCH, "0", "0", 0, estimator.estimate(packet));
        assertThat(Locator.of(site)
                        .locate(List.of(seen))
                        .orElseThrow()
                        .position()
                        .distanceTo(tag))
                .isLessThan(0.5);
    }

    @Test
    void anArrayThatFacesAwayFromTheAreaIsRefused() {
        Rig rig = new Rig(Room.FREE, 19);
        assertThatThrownBy(() -> learn(rig, facingLeft(new Point(-9, 8)), rig.places(5)))
                .hasMessageContaining("facing of rx1");
    }

    @Test
    void anArrayThatIsMetresFromItsStatedPositionIsNamed() {
        Rig rig = new Rig(Room.SPARSE, 20).withErrors(2, 8);
        Site stated = SITE.withReceivers(List.of(RECEIVER.withAntennas(new Point(-6, 3), RECEIVER.array())));
        Solution solution = learn(rig, stated, rig.places(30));
        assertThat(solution.warnings()).anyMatch(warning -> warning.contains("rx1 near [-9, 3]"));
    }

    @Test
    void transmittersThatHaveEachOthersPositionAreNamed() {
        Rig rig = new Rig(Room.SPARSE, 21).withErrors(2, 8);
        List<Transmitter> swapped = new ArrayList<>(SITE.transmitters());
        for (int tx = 0; tx < 2; tx++) {
            Transmitter real = SITE.transmitters().get(tx);
            Point other = SITE.transmitters().get(1 - tx).position();
            swapped.set(tx, new Transmitter(real.id(), other, real.offsetHz(), real.pilotRoot()));
        }
        // The testbed is symmetric about the array's axis, so swapping the other pair fits just as well.
        assertThat(learn(rig, SITE.withTransmitters(swapped), rig.places(30)).warnings())
                .anyMatch(warning -> warning.matches(".*(tx1 near .* and tx2|tx3 near .* and tx4) near .*"));
    }

    @Test
    void aCarrierOfNoiseAloneIsNotLearned() {
        Rig rig = new Rig(Room.FREE, 22);
        SplittableRandom random = new SplittableRandom(22);
        Survey survey = new Survey(SITE, RECEIVER, Map.of());
        rig.places(24).forEach((tag, place) -> {
            PacketCfr packet = rig.packet(place, PacketCfr.Detail.POOLED);
            float[] row = packet.carrier(2).row(0);
            for (int i = 0; i < row.length; i++) {
                row[i] = (float) random.nextGaussian();
            }
            packet.carrier(2).setPooled(100, 200);
            survey.add(tag, packet);
        });
        assertThat(Calibrator.solve(survey, Set.of()).carriers())
                .extracting(Residual::source)
                .containsExactly("tx1", "tx2", "tx4");
    }

    @Test
    void thePhasesAreFoundAgainAfterAReopenButNotInAnotherRoom() {
        Rig rig = new Rig(Room.HALL, 16).withErrors(2, 8);
        Calibration before = learn(rig, rig.places(40)).calibration();
        rig.reopen();
        Calibration after =
                Calibrator.rephase(rig.survey(rig.places(15), Map.of()), before).orElseThrow();
        assertPhases(rig, 4, after.phases().backscatterDeg(), 15);
        assertThat(after.fixed()).isEqualTo(before.fixed());
        assertThat(accuracy(rig, Optional.of(after), LocatorSettings.Method.DIRECT)
                        .medianM())
                .isLessThan(0.45);

        Rig elsewhere = new Rig(Room.HALL, 17);
        assertThat(Calibrator.rephase(elsewhere.survey(elsewhere.places(15), Map.of()), before))
                .isEmpty();
    }
}
