package io.scatterloc.receiver.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Setup;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Links;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Radios that are moved in simulated rooms, with flawed channels, and with three people walking in the buildings. */
class MovedHardwareTest {
    private static final double STEP_SECONDS = 0.125;
    private static final int TAGS = 16;

    @TempDir
    Path dir;

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] channelRadians = new double[4];
    private final double[] channelGains = {1, 1, 1, 1};
    private final List<Point> places = new ArrayList<>();
    private Room room = Room.HALL;
    private Site site = Testbed.site();
    private Links links = build(site);
    private Meters meters = new Meters();
    private IntPredicate sending = tx -> true;
    private int sendingTags = TAGS;
    private double seconds;

    @ParameterizedTest
    @EnumSource(Room.class)
    void aTransmitterMovedByAMetreAndAnArrayTurnedByTenDegreesAreNamedWithinTenSeconds(Room kind) {
        enter(kind);
        MoveWatch watch = watching();
        links = build(moved(1));
        carriers(watch, 10);
        assertThat(flagged()).containsExactly("tx2");
        links = build(site);
        carriers(watch, 10);
        assertThat(flagged()).isEmpty();
        links = build(turned());
        carriers(watch, 10);
        assertThat(flagged()).containsExactly("rx1");
    }

    @ParameterizedTest
    @EnumSource(names = {"OFFICE", "LAB", "PLANT"})
    void walkingPeopleRaiseNoAlarm(Room kind) {
        enter(kind);
        assertQuiet(watching(), 40, now -> {});
    }

    @Test
    void reopensDriftADeadChannelAndSilentTransmittersRaiseNoAlarm() {
        MoveWatch watch = watching();
        Arrays.setAll(channelRadians, m -> 1.7 * m * m);
        assertQuiet(watch, 9, now -> {});
        assertQuiet(watch, 9, now -> channelRadians[2] += 0.01);
        assertQuiet(watch, 9, now -> sending = tx -> tx != 2);
        assertQuiet(watch, 9, now -> sending = tx -> tx == 0);
        assertQuiet(watch, 9, now -> sending = tx -> tx == (int) (2 * now) % 4);
        sending = tx -> true;
        channelGains[1] = 0;
        assertQuiet(watch, 9, now -> {});
    }

    @Test
    void transmittersThatTakeTurnsOrStartLateAreWatchedToo() {
        sending = tx -> tx != 1;
        MoveWatch watch = watching();
        sending = tx -> tx % 2 == (int) (4 * seconds) % 2;
        carriers(watch, 12);
        links = build(moved(1));
        carriers(watch, 10);
        assertThat(flagged()).containsExactly("tx2");
    }

    @Test
    void theLoopLearnsAgainAndKeepsTheFlagUntilTheRadioIsBack() {
        CalibrationLoop loop = loop(Optional.empty(), true);
        assertThat(tags(loop, 5)).endsWith(true);
        links = build(moved(2));
        assertThat(tags(loop, 10)).contains(false);
        assertThat(flagged()).containsExactly("tx3");
        assertThat(tags(loop, 10)).endsWith(true);
        assertThat(flagged()).containsExactly("tx3");
        links = build(site);
        assertThat(tags(loop, 16)).endsWith(true);
        assertThat(flagged()).isEmpty();
    }

    @Test
    void aCalibrationThatTooFewTagsCannotReplaceReturnsWithTheRadio() throws IOException {
        CalibrationLoop loop = loop(Optional.empty(), true);
        assertThat(tags(loop, 5)).endsWith(true);
        Path file = dir.resolve("calibration-rx1.json");
        String good = Files.readString(file);
        sendingTags = 5;
        links = build(moved(2));
        assertThat(tags(loop, 14)).endsWith(false);
        assertThat(file).doesNotExist();
        links = build(site);
        assertThat(tags(loop, 10)).endsWith(true);
        assertThat(file).hasContent(good);
        links = build(moved(1));
        assertThat(tags(loop, 10)).endsWith(false);
        assertThat(flagged()).containsExactly("tx2");
    }

    @Test
    void anArrayThatWasTurnedWhileTheDaemonWasDownIsNamed() {
        tags(loop(Optional.empty(), true), 3);
        links = build(turned());
        Arrays.setAll(channelRadians, m -> 2.0 * m * m);
        tags(loop(Optional.empty(), true), 10);
        assertThat(flagged()).containsExactly("rx1");
    }

    @Test
    void withoutLearningFixesAreUncalibratedWhileARadioIsOutOfPlace() {
        CalibrationLoop loop = loop(Optional.of(calibration()), false);
        assertThat(tags(loop, 3)).endsWith(true);
        links = build(moved(0));
        assertThat(tags(loop, 10)).endsWith(false);
        links = build(site);
        assertThat(tags(loop, 10)).endsWith(true);
    }

    @Test
    void aShortRecordingIsCheckedAgainstItsFile() {
        Calibration calibration = calibration();
        assertThat(warnings(calibration, site)).isEmpty();
        assertThat(warnings(calibration, moved(3))).singleElement().asString().contains("transmitter tx4 was moved");
        assertThat(warnings(calibration, turned())).singleElement().asString().contains("the array of rx1 was turned");
    }

    private List<String> warnings(Calibration calibration, Site built) {
        links = build(built);
        RecordedCarriers check = new RecordedCarriers(site, receiver(), calibration);
        check.add(packet());
        return check.warnings();
    }

    private void enter(Room kind) {
        room = kind;
        site = kind.isBuilding() ? Testbed.withHeights() : Testbed.site();
        links = build(site);
    }

    private Receiver receiver() {
        return site.receivers().get(0);
    }

    private Links build(Site built) {
        Scenario scenario = Scenario.builder(built)
                .room(room)
                .seed(3)
                .tags(1)
                .people(room.isBuilding() ? 3 : 0)
                .uncalibrated(true)
                .build();
        return new Simulation(scenario).links(built.receivers().get(0));
    }

    /** Moves a transmitter by 1 m along the room's short wall, toward its middle. */
    private Site moved(int tx) {
        List<Transmitter> all = new ArrayList<>(site.transmitters());
        Point was = all.get(tx).position();
        all.set(tx, all.get(tx).withPosition(new Point(was.x(), was.y() + Math.signum(3 - was.y()), was.z())));
        return site.withTransmitters(all);
    }

    private Site turned() {
        return site.withReceivers(List.of(receiver()
                .withAntennas(
                        receiver().position(), receiver().array().trimmed(new ArrayTrim(Math.toRadians(10), 0)))));
    }

    /** Returns a watch that has heard the site as it stands, under a calibration that corrects nothing. */
    private MoveWatch watching() {
        MoveWatch watch = new MoveWatch(site, receiver(), reason -> false, () -> () -> {});
        watch.bind(meters);
        carriers(watch, 5);
        return watch;
    }

    private void carriers(MoveWatch watch, double forSeconds) {
        List<Double> zeros = Collections.nCopies(site.waveform().subcarriers(), 0.0);
        List<Calibration.ChannelResponse> flat =
                Collections.nCopies(4, new Calibration.ChannelResponse(0, 0, zeros, zeros));
        Calibration none = new Calibration(
                Setup.of(site, receiver()),
                new Calibration.Fixed(0, flat, flat),
                new Calibration.Phases(zeros.subList(0, 4), zeros.subList(0, 4)),
                List.of(),
                List.of(),
                Optional.empty());
        for (double end = seconds + forSeconds; seconds < end; seconds += STEP_SECONDS) {
            watch.heard(packet(), Optional.of(none));
        }
    }

    private void assertQuiet(MoveWatch watch, double forSeconds, DoubleConsumer change) {
        for (double end = seconds + forSeconds; seconds < end; ) {
            change.accept(seconds);
            carriers(watch, STEP_SECONDS);
            assertThat(flagged()).as("at %s s", seconds).isEmpty();
        }
    }

    private CalibrationLoop loop(Optional<Calibration> given, boolean learn) {
        Configuration usual = Configuration.of(site);
        Configuration configuration =
                new Configuration(site, Map.of(), usual.outputs(), usual.archive(), Map.of(), learn, usual.services());
        CalibrationLoop loop = new CalibrationLoop(
                configuration, receiver(), new CalibrationLoop.Start(given, dir, false), () -> 0, Runnable::run);
        meters = new Meters();
        loop.bind(meters);
        return loop;
    }

    /** Sends each tag twice a second, and returns the packets' marks. */
    private List<Boolean> tags(CalibrationLoop loop, double forSeconds) {
        List<Boolean> marks = new ArrayList<>();
        for (double end = seconds + forSeconds; seconds < end; seconds += 0.5 / TAGS) {
            int tag = marks.size() % sendingTags;
            marks.add(loop.correction().apply("0" + tag, packet(tag)).calibrated());
            loop.look((long) (seconds * 1e9));
        }
        return marks;
    }

    private Calibration calibration() {
        Survey survey = new Survey(site, receiver(), Map.of());
        for (int tag = 0; tag < TAGS; tag++) {
            survey.add("0" + tag, packet(tag));
        }
        return Calibrator.solve(survey, Set.of()).calibration();
    }

    private List<String> flagged() {
        return meters.registry().get("scatterloc.calibration.moved").gauges().stream()
                .filter(gauge -> gauge.value() == 1)
                .map(gauge -> gauge.getId().getTag("radio"))
                .toList();
    }

    private PacketCfr packet(int tag) {
        while (places.size() <= tag) {
            places.add(new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6)));
        }
        return packet(links.backscatter("0" + tag, places.get(tag), seconds));
    }

    private PacketCfr packet() {
        return packet(List.of());
    }

    private PacketCfr packet(List<FrequencyResponse> reflections) {
        PacketCfr packet = new PacketCfr(site, receiver(), PacketCfr.Detail.POOLED);
        packet.describe(seconds * receiver().sampleRateHz(), 0, 0, 0);
        List<FrequencyResponse> carriers = links.carriers(seconds);
        for (int tx = 0; tx < carriers.size(); tx++) {
            double common = random.nextDouble(2 * Math.PI);
            double slope = random.nextDouble(2 * Math.PI);
            if (sending.test(tx)) {
                fill(packet.carrier(tx), carriers.get(tx), common, slope);
                if (!reflections.isEmpty()) {
                    fill(packet.backscatter(tx), reflections.get(tx), common, slope);
                }
            }
        }
        return packet;
    }

    private void fill(Snapshots out, FrequencyResponse h, double common, double slope) {
        double sigma = Math.sqrt(links.noisePowerPerBit() / 200);
        for (int i = 0; i < out.width(); i++) {
            int n = i / 4;
            int m = i % 4;
            double cos = channelGains[m] * Math.cos(common + slope * n + channelRadians[m]);
            double sin = channelGains[m] * Math.sin(common + slope * n + channelRadians[m]);
            out.row(0)[i] = (float) (h.re()[m][n] * cos - h.im()[m][n] * sin + sigma * random.nextGaussian());
            out.row(0)[out.width() + i] =
                    (float) (h.re()[m][n] * sin + h.im()[m][n] * cos + sigma * random.nextGaussian());
        }
        out.setPooled(100, links.noisePowerPerBit());
    }
}
