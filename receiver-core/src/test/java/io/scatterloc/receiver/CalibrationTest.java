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
import io.scatterloc.dsp.cfr.PacketCfr.Detail;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.Point;
import io.scatterloc.receiver.calibration.Calibrator;
import io.scatterloc.receiver.calibration.ReferenceWatch;
import io.scatterloc.receiver.calibration.Solution;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.simulator.Room;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solver, the equaliser and the reference tags, on simulated responses with known channel errors. */
class CalibrationTest {
    private static final double RATE_HZ = RECEIVER.sampleRateHz();

    private static Solution solve(Rig rig, Map<String, Point> places) {
        return solve(rig.survey(places, places));
    }

    private static Solution solve(Survey survey) {
        return Calibrator.solve(survey, Set.of());
    }

    private static double mean(double[] values, int first) {
        return Arrays.stream(values, first, first + 4).sum() / 4;
    }

    private static void assertPhases(Rig rig, int first, List<Double> foundDeg, double withinDeg) {
        for (int m = 0; m < 4; m++) {
            assertThat(Math.IEEEremainder(foundDeg.get(m) - rig.phaseDeg[first + m] + rig.phaseDeg[first], 360))
                    .isCloseTo(0, within(withinDeg));
        }
    }

    @ParameterizedTest
    @CsvSource({"FREE, 2, 8, 0.5, 0.1", "FREE, 60, -300, 0.5, 0.1", "SPARSE, 2, 8, 4, 0.5"})
    void findsTheChannels(Room room, double delayWithinNs, double bandNs, double withinDeg, double withinNsOrDb) {
        Rig rig = new Rig(room, 1).withErrors(delayWithinNs, bandNs);
        Calibration found = solve(rig, rig.places(20)).calibration();
        assertPhases(rig, 4, found.phases().backscatterDeg(), withinDeg);
        assertPhases(rig, 0, found.phases().carrierDeg(), 4 * withinDeg);
        for (int m = 0; m < 4; m++) {
            ChannelResponse channel = found.fixed().backscatter().get(m);
            assertThat(channel.gainDb()).isCloseTo(rig.gainDb[4 + m] - mean(rig.gainDb, 4), within(withinNsOrDb));
            assertThat(channel.delayNs()).isCloseTo(rig.delayNs[4 + m] - mean(rig.delayNs, 4), within(withinNsOrDb));
            assertThat(channel.rippleDb()).as("the room is no ripple").containsOnly(0.0);
        }
        assertThat(found.fixed().bandDelayNs())
                .isCloseTo(mean(rig.delayNs, 4) - mean(rig.delayNs, 0), within(3 * withinNsOrDb));
    }

    @Test
    void droopIsFoundAndTakenOutOfEveryBit() {
        Rig rig = new Rig(Room.FREE, 2).withErrors(2, 8);
        Arrays.fill(rig.droopDb, 2);
        rig.droopDb[5] = 3;
        Calibration found = solve(rig, rig.places(10)).calibration();
        for (int c = 0; c < 8; c++) {
            List<Double> db = (c < 4 ? found.fixed().carrier() : found.fixed().backscatter())
                    .get(c % 4)
                    .rippleDb();
            assertThat(db.get(20) - db.get(0)).isCloseTo(rig.droopDb[c], within(0.3));
        }
        Point tag = new Point(-6, 5);
        PacketCfr packet = rig.packet(tag, Detail.EACH_BIT);
        new Equaliser(SITE, found).apply(packet);
        Link link = new LikelihoodEstimator(SITE, RECEIVER).estimate(packet).get(0);
        assertThat(link.rangeM())
                .isCloseTo(tag.distanceTo(new Point(0, 0)) + tag.distanceTo(RECEIVER.position()), within(0.1));
        assertThat(Math.sin(link.angleRadians().orElseThrow())).isCloseTo(RECEIVER.sineToward(tag), within(0.01));
    }

    @Test
    void aWronglySurveyedTagIsLeftOutAndASilentOneNamed() {
        Rig rig = new Rig(Room.SPARSE, 3).withErrors(2, 8);
        Map<String, Point> real = rig.places(12);
        real.put("wrong", new Point(-8, 5));
        Map<String, Point> surveyed = new HashMap<>(real);
        surveyed.put("wrong", new Point(-11, 5));
        surveyed.put("silent", new Point(-3, 1));
        Solution solution = solve(rig.survey(real, surveyed));
        assertThat(solution.tags().stream().filter(tag -> !tag.used()).map(Residual::source))
                .containsExactly("wrong");
        assertThat(solution.unheard()).containsExactly("silent");
        assertPhases(rig, 4, solution.calibration().phases().backscatterDeg(), 5);
    }

    @Test
    void tooFewTagsShuffledPlacesAndADeadChannelAreRefused() {
        Rig rig = new Rig(Room.SPARSE, 4).withErrors(2, 8);
        assertThatThrownBy(() -> solve(rig, rig.places(2)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("at only 2 places");
        assertThatThrownBy(() -> solve(rig.survey(rig.places(10), rig.places(10))))
                .hasMessageContaining("no calibration fits");
        rig.gainDb[6] = -40;
        assertThatThrownBy(() -> solve(rig, rig.places(8))).hasMessageContaining("channel 6 is");
    }

    @Test
    void referenceTagsFindThePhasesAfterEachOpenAndReportDrift() {
        Rig rig = new Rig(Room.HALL, 5).withErrors(2, 8);
        Map<String, Point> places = rig.places(10);
        Calibration calibration = solve(rig, places).calibration();
        Map<String, Point> references = new HashMap<>(places);
        references.keySet().retainAll(List.of("tag0", "tag1", "tag2"));
        AtomicLong opened = new AtomicLong();
        ReferenceWatch watch = new ReferenceWatch(SITE, RECEIVER, calibration, references, opened::get);
        Meters meters = new Meters();
        watch.bind(meters);
        PacketCfr before = rig.packet(new Point(-6, 5), Detail.POOLED);
        new Equaliser(SITE, calibration).apply(before);

        for (int second : new int[] {0, 100}) {
            rig.reopen();
            opened.set(Math.round(second * RATE_HZ));
            assertThat(send(rig, watch, references, second - 1)).containsOnly(Trust.UNCHECKED);
            assertThat(watch.checked()).as("packets from before the open").isFalse();
            assertThat(send(rig, watch, references, second)).containsOnly(Trust.UNCHECKED);
            assertThat(send(rig, watch, references, second + 1)).containsOnly(Trust.CALIBRATED);
            PacketCfr after = rig.packet(new Point(-6, 5), Detail.POOLED);
            watch.correction().apply("other", after);
            assertThat(sine(after)).isCloseTo(sine(before), within(0.03));
        }

        // One channel drifts, and one reference tag is moved.
        send(rig, watch, references, 112);
        rig.phaseDeg[6] += 15;
        Map<String, Point> moved = new HashMap<>(references);
        moved.put("tag0", new Point(-9, 5.5));
        send(rig, watch, moved, 113);
        assertThat(send(rig, watch, moved, 124)).containsOnly(Trust.CALIBRATED);
        for (int c = 0; c < 8; c++) {
            assertThat(meters.registry()
                            .get("scatterloc.calibration.drift.degrees")
                            .tag("channel", "" + c)
                            .gauge()
                            .value())
                    .isCloseTo(c == 6 ? 15 : 0, within(2.0));
        }
    }

    private static double sine(PacketCfr packet) {
        Link link = new LikelihoodEstimator(SITE, RECEIVER).estimate(packet).get(0);
        return Math.sin(link.angleRadians().orElseThrow());
    }

    /** One packet from each tag, then a look. Returns the packets' marks. */
    private static List<Trust> send(Rig rig, ReferenceWatch watch, Map<String, Point> tags, int second) {
        List<Trust> marks = new ArrayList<>();
        tags.forEach((tag, place) -> {
            PacketCfr packet = rig.packet(place, Detail.POOLED);
            packet.describe(second * RATE_HZ, 0, 0, 0);
            marks.add(watch.correction().apply(tag, packet).trust());
        });
        watch.look(second * 1_000_000_000L);
        return marks;
    }
}
