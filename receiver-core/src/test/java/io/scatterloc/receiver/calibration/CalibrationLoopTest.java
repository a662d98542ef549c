package io.scatterloc.receiver.calibration;

import static io.scatterloc.receiver.Rig.RECEIVER;
import static io.scatterloc.receiver.Rig.SITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.receiver.Rig;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.pipeline.Correction.Applied;
import io.scatterloc.simulator.Room;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A daemon's learning, on simulated responses through flawed channels, with the test's own clock and threads. */
class CalibrationLoopTest {
    private static final double STEP_SECONDS = 0.25;
    private static final Point PROBE = new Point(-6, 5);

    @TempDir
    Path dir;

    private Rig rig = new Rig(Room.SPARSE, 1).withErrors(2, 8);
    private Map<String, Point> tags = rig.places(16);
    private Map<String, Point> references = Map.of();
    private boolean learn = true;
    private Executor background = Runnable::run;
    private Meters meters = new Meters();
    private double seconds;
    private long opened;

    @Test
    void learnsOnceAndFindsThePhasesAfterAReopenAndARestart() {
        CalibrationLoop loop = start(Optional.empty());
        assertThat(send(loop, 0.5)).isEqualTo(Trust.UNCALIBRATED);
        assertThat(send(loop, 2)).isEqualTo(Trust.CALIBRATED);
        assertRight(loop);

        reopen();
        assertThat(send(loop, STEP_SECONDS)).isEqualTo(Trust.UNCHECKED);
        assertThat(send(loop, 1.5)).isEqualTo(Trust.CALIBRATED);
        assertRight(loop);
        send(loop, 10);
        assertThat(fits("good")).as("nothing new was heard").isEqualTo(1);

        reopen();
        CalibrationLoop next = start(Optional.empty());
        assertThat(send(next, STEP_SECONDS)).isEqualTo(Trust.UNCHECKED);
        assertThat(send(next, 3)).isEqualTo(Trust.CALIBRATED);
        assertRight(next);
        assertThat(fits("good")).isZero();
    }

    @Test
    void aReloadKeepsTheCalibrationAndItsPhasesUnlessARadioHasMoved() {
        CalibrationLoop loop = learned();
        Configuration same = Configuration.of(SITE);
        assertThat(loop.next(same, RECEIVER)).isSameAs(loop);

        Site direct = SITE.withProcessing(SITE.processing().with(LocatorSettings.Method.ML_GRID));
        CalibrationLoop kept = loop.next(Configuration.of(direct), RECEIVER);
        assertThat(kept).isNotSameAs(loop);
        assertThat(kept.correction().apply("probe", packet(PROBE)).trust()).isEqualTo(Trust.CALIBRATED);
        assertRight(kept);
        assertThat(file()).exists();

        List<Transmitter> moved = new ArrayList<>(SITE.transmitters());
        Transmitter first = moved.get(0);
        moved.set(
                0,
                new Transmitter(
                        first.id(),
                        new Point(-1, 0),
                        first.offsetHz(),
                        first.pilotRoot(),
                        first.pilots(),
                        first.turnSeconds()));
        Site other = new Site(
                SITE.area(), SITE.waveform(), SITE.tag(), SITE.clocks(), moved, SITE.receivers(), SITE.processing());
        CalibrationLoop doubted = kept.next(Configuration.of(other), RECEIVER);
        assertThat(doubted.correction().apply("probe", packet(PROBE)).trust()).isEqualTo(Trust.UNCALIBRATED);
        assertThat(file()).doesNotExist();

        CalibrationLoop back = doubted.next(same, RECEIVER);
        assertThat(send(back, 3)).isEqualTo(Trust.CALIBRATED);
        assertRight(back);
    }

    @Test
    void aFewTagsHelpUnmarkedAndMoreTagsMakeItGood() {
        Map<String, Point> all = tags;
        tags = first(7);
        CalibrationLoop loop = start(Optional.empty());
        assertThat(send(loop, 5)).isEqualTo(Trust.UNCALIBRATED);
        assertRight(loop);
        assertThat(fits("poor")).isEqualTo(1);
        assertThat(file()).doesNotExist();
        tags = all;
        assertThat(send(loop, 1)).isEqualTo(Trust.CALIBRATED);
        assertThat(file()).exists();
    }

    @Test
    void aPoorFitDoesNotReplaceAGoodOne() throws IOException {
        CalibrationLoop loop = learned();
        String good = Files.readString(file());
        reopen();
        Map<String, Point> spread = tags;
        tags = new HashMap<>();
        for (int i = 0; i < 30; i++) {
            tags.put("corner" + i, new Point(-15 + 0.4 * (i % 6), 3 + 0.4 * Math.floorDiv(i, 6)));
        }
        assertThat(send(loop, 2)).as("the good fit is still awaited").isNotEqualTo(Trust.UNCALIBRATED);
        assertThat(fits("poor")).isEqualTo(1);
        assertThat(file()).hasContent(good);
        tags = spread;
        assertThat(send(loop, 1)).isEqualTo(Trust.CALIBRATED);
    }

    @Test
    void changedCarriersAreLearnedAfresh() {
        learned();
        rig = new Rig(Room.HALL, 9).withErrors(60, 100);
        CalibrationLoop loop = start(Optional.empty());
        assertThat(send(loop, 1)).isEqualTo(Trust.UNCHECKED);
        assertThat(send(loop, 10)).isEqualTo(Trust.CALIBRATED);
        assertThat(dir.resolve("calibration-rx1.json.old")).exists();
        assertThat(file()).exists();
    }

    @Test
    void aDamagedFileIsSetAside() throws IOException {
        Files.writeString(file(), "{");
        assertThat(send(start(Optional.empty()), STEP_SECONDS)).isEqualTo(Trust.UNCALIBRATED);
        assertThat(file()).doesNotExist();
        assertThat(dir.resolve("calibration-rx1.json.old")).hasContent("{");
    }

    @Test
    void aGivenFileNeedsNoReferenceTagsAndIsNeitherRefittedNorWritten() throws IOException {
        learned();
        Calibration given = CalibrationFile.read(file(), SITE, RECEIVER);
        Files.delete(file());
        reopen();
        tags = rig.places(24);
        CalibrationLoop loop = start(Optional.of(given));
        assertThat(send(loop, 3)).isEqualTo(Trust.CALIBRATED);
        assertRight(loop);
        assertThat(fits("good")).isZero();
        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void referenceTagsTellThePhasesOfALearnedCalibrationAtOnce() {
        references = first(3);
        CalibrationLoop loop = learned();
        reopen();
        assertThat(send(loop, STEP_SECONDS)).isEqualTo(Trust.UNCHECKED);
        assertThat(send(loop, STEP_SECONDS)).isEqualTo(Trust.CALIBRATED);
        assertRight(loop);
    }

    @Test
    void aCalibrationCanBeLearnedAgain() {
        CalibrationLoop loop = learned();
        send(loop, STEP_SECONDS);
        assertThat(loop.learnAgain("tx1 has moved")).isTrue();
        assertThat(send(loop, STEP_SECONDS)).isEqualTo(Trust.UNCALIBRATED);
        assertThat(send(loop, 2)).isEqualTo(Trust.CALIBRATED);
        assertThat(fits("good")).isEqualTo(2);
    }

    @Test
    void aSlowFitHoldsNothingUpAndIsNotTrustedAfterAReopen() {
        List<Runnable> waiting = new ArrayList<>();
        background = waiting::add;
        CalibrationLoop loop = start(Optional.empty());
        send(loop, 3);
        assertThat(waiting).hasSize(1);
        reopen();
        send(loop, STEP_SECONDS);
        waiting.get(0).run();
        assertThat(send(loop, 0.5)).isEqualTo(Trust.UNCALIBRATED);
    }

    @Test
    void withLearningOffNothingIsFittedAndAFloodIsCounted() {
        learn = false;
        tags = rig.places(PacketSampler.SLOTS + 5);
        CalibrationLoop loop = start(Optional.empty());
        send(loop, STEP_SECONDS);
        assertThat(count("packets", "dropped")).isEqualTo(5);
        assertThat(send(loop, 2)).isEqualTo(Trust.UNCALIBRATED);
        assertThat(fits("good") + fits("poor")).isZero();
        assertThat(loop.learnAgain("tx1 has moved")).isFalse();
    }

    private CalibrationLoop start(Optional<Calibration> given) {
        Configuration usual = Configuration.of(SITE);
        CalibrationLoop loop = new CalibrationLoop(
                new Configuration(
                        SITE, Map.of(), usual.outputs(), usual.archive(), references, learn, usual.services()),
                RECEIVER,
                new CalibrationLoop.Start(given, dir, false),
                () -> opened,
                background);
        meters = new Meters();
        loop.bind(meters);
        return loop;
    }

    private CalibrationLoop learned() {
        CalibrationLoop loop = start(Optional.empty());
        assertThat(send(loop, 2)).isEqualTo(Trust.CALIBRATED);
        return loop;
    }

    private void reopen() {
        rig.reopen();
        opened = Math.round(seconds * RECEIVER.sampleRateHz());
    }

    /** Every tag sends in each step, and then the loop looks. Returns the last packet's mark. */
    private Trust send(CalibrationLoop loop, double forSeconds) {
        Applied last = Applied.UNTRUSTED;
        for (double end = seconds + forSeconds; seconds < end; seconds += STEP_SECONDS) {
            for (Map.Entry<String, Point> tag : tags.entrySet()) {
                last = loop.correction().apply(tag.getKey(), packet(tag.getValue()));
            }
            loop.look(Math.round(seconds * 1e9));
        }
        return last.trust();
    }

    private PacketCfr packet(Point place) {
        PacketCfr packet = rig.packet(place, PacketCfr.Detail.POOLED);
        packet.describe(seconds * RECEIVER.sampleRateHz(), 0, 0, 0);
        return packet;
    }

    private void assertRight(CalibrationLoop loop) {
        PacketCfr packet = packet(PROBE);
        loop.correction().apply("probe", packet);
        Link link = new LikelihoodEstimator(SITE, RECEIVER).estimate(packet).get(0);
        assertThat(Math.sin(link.angleRadians().orElseThrow())).isCloseTo(RECEIVER.sineToward(PROBE), within(0.1));
        assertThat(link.rangeM())
                .isCloseTo(
                        PROBE.distanceTo(SITE.transmitters().get(0).position()) + PROBE.distanceTo(RECEIVER.position()),
                        within(1.0));
    }

    private Map<String, Point> first(int count) {
        Map<String, Point> some = new HashMap<>();
        tags.entrySet().stream().limit(count).forEach(tag -> some.put(tag.getKey(), tag.getValue()));
        return some;
    }

    private Path file() {
        return dir.resolve("calibration-rx1.json");
    }

    private double fits(String result) {
        return count("fits", result);
    }

    private double count(String name, String result) {
        return meters.registry()
                .get("scatterloc.calibration." + name)
                .tag("result", result)
                .functionCounter()
                .count();
    }
}
