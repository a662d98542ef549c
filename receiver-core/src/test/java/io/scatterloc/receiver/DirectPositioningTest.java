package io.scatterloc.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.localization.direct.DirectLocator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.DecoderSettings;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The likelihood estimator and the direct locator together, on simulated responses. */
class DirectPositioningTest {
    private SplittableRandom random = new SplittableRandom(11);

    private static Site site(List<Transmitter> transmitters, AntennaArray array, Point receiver, Area area) {
        Site base = Testbed.site();
        List<Integer> channels = IntStream.range(0, 16).boxed().toList();
        return new Site(
                area,
                base.waveform(),
                base.tag(),
                base.clocks(),
                transmitters,
                List.of(new Receiver(
                        "rx",
                        receiver,
                        61.44e6,
                        array,
                        channels.subList(0, array.elements()),
                        channels.subList(8, 8 + array.elements()))),
                new Processing(
                        DecoderSettings.DEFAULT,
                        EstimatorSettings.DEFAULT,
                        LocatorSettings.DEFAULT.withMethod(LocatorSettings.Method.DIRECT)));
    }

    private static Site testbed(int transmitters, int elements, AntennaArray.Facing facing) {
        return site(
                Testbed.site().transmitters().subList(0, transmitters),
                new AntennaArray(elements, 0.159, 0, facing),
                new Point(-9, 3),
                Testbed.site().area());
    }

    /** Both bands of a transmitter get the same arbitrary delay, as they do from the front end. */
    private List<Observation> observe(Site site, Estimator estimator, Propagation room, Point tag, double noise) {
        Receiver receiver = site.receivers().get(0);
        PacketCfr packet = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            double slope = random.nextDouble(2 * Math.PI);
            fill(packet.carrier(tx), room.carrier(site.transmitters().get(tx), receiver), slope, 0);
            fill(packet.backscatter(tx), room.backscatter(site.transmitters().get(tx), tag, receiver), slope, noise);
        }
        return List.of(new Observation(receiver.id(), 0, Instant.EPOCH, "1", "2", 0, estimator.estimate(packet)));
    }

    private void fill(Snapshots out, FrequencyResponse response, double slope, double noise) {
        for (int i = 0; i < out.width(); i++) {
            int n = i / out.antennas();
            double re = response.re()[i % out.antennas()][n] + noise * random.nextGaussian();
            double im = response.im()[i % out.antennas()][n] + noise * random.nextGaussian();
            out.row(0)[i] = (float) (re * Math.cos(slope * n) - im * Math.sin(slope * n));
            out.row(0)[out.width() + i] = (float) (re * Math.sin(slope * n) + im * Math.cos(slope * n));
        }
        out.setPooled(100, 200 * noise * noise);
    }

    private Optional<Fix> locate(Site site, Point tag) {
        return Locator.of(site)
                .locate(observe(
                        site,
                        Estimator.of(site, site.receivers().get(0)),
                        new Propagation(site, Room.FREE, 1),
                        tag,
                        0));
    }

    @ParameterizedTest
    @CsvSource({"FREE, 0.05", "SPARSE, 0.25", "HALL, 0.5"})
    void fixesAreCloseAndTheirRadiiHonest(Room room, double medianM) {
        Site site = testbed(4, 4, AntennaArray.Facing.BOTH);
        Estimator estimator = Estimator.of(site, site.receivers().get(0));
        Locator locator = Locator.of(site);
        double[] errorsM = new double[200];
        int inside = 0;
        for (int i = 0; i < errorsM.length; i++) {
            Point tag = new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6));
            // 5 dB a bit on the reference link, over 100 bits.
            Fix fix = locator.locate(observe(
                            site,
                            estimator,
                            new Propagation(site, room, i / 4),
                            tag,
                            0.04 * Propagation.REFERENCE_GAIN))
                    .orElseThrow();
            errorsM[i] = fix.position().distanceTo(tag);
            inside += errorsM[i] <= fix.radius95M() ? 1 : 0;
        }
        Arrays.sort(errorsM);
        assertThat(errorsM[errorsM.length / 2]).isLessThan(medianM);
        assertThat(inside).isBetween(176, 198);
    }

    @ParameterizedTest
    @EnumSource(names = {"FREE", "SPARSE", "HALL"})
    void irlsRadiiAreHonestToo(Room room) {
        Site site = Testbed.site();
        Estimator estimator = Estimator.of(site, site.receivers().get(0));
        Locator locator = Locator.of(site);
        int inside = 0;
        int tight = 0;
        for (int i = 0; i < 300; i++) {
            Point tag = new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6));
            Fix fix = locator.locate(observe(
                            site,
                            estimator,
                            new Propagation(site, room, i / 4),
                            tag,
                            0.04 * Propagation.REFERENCE_GAIN))
                    .orElseThrow();
            inside += fix.position().distanceTo(tag) <= fix.radius95M() ? 1 : 0;
            tight += fix.radius95M()
                            < (room == Room.FREE ? 6 : 4) * fix.position().distanceTo(tag)
                    ? 1
                    : 0;
        }
        // The quietest echo model still has more echoes than free space, so only there may the radius hold every tag.
        assertThat(inside).isBetween(264, room == Room.FREE ? 300 : 297);
        assertThat(tight).isGreaterThan(150);
    }

    @ParameterizedTest
    @EnumSource(LocatorSettings.Method.class)
    void everyLocatorFindsATagBelowTheRadios(LocatorSettings.Method method) {
        Site site = site(
                        Testbed.site().transmitters().stream()
                                .map(t -> new Transmitter(
                                        t.id(),
                                        new Point(t.position().x(), t.position().y(), 2.5),
                                        t.offsetHz(),
                                        t.pilotRoot()))
                                .toList(),
                        new AntennaArray(4, 0.159, 0, AntennaArray.Facing.BOTH),
                        new Point(-9, 3, 4),
                        new Area(new Point(-19, -0.5, 0.8), new Point(1, 6.5, 0.8)))
                .withProcessing(new Processing(
                        DecoderSettings.DEFAULT,
                        EstimatorSettings.DEFAULT,
                        LocatorSettings.DEFAULT.withMethod(method)));
        for (Point tag : List.of(new Point(-11, 1, 0.8), new Point(-3, 5, 0.8))) {
            assertThat(locate(site, tag).orElseThrow().position().distanceTo(tag))
                    .isLessThan(0.15);
        }
    }

    @Test
    void everyLinksCompactResponseIsThatOfItsPathFromTheBaselineOn() {
        Point tag = new Point(-13, 5);
        for (Site site : List.of(Testbed.site(), testbed(4, 4, AntennaArray.Facing.BOTH))) {
            Receiver receiver = site.receivers().get(0);
            Point from = site.transmitters().get(0).position();
            double excessM =
                    from.distanceTo(tag) + tag.distanceTo(receiver.position()) - from.distanceTo(receiver.position());
            byte[] parts = observe(site, Estimator.of(site, receiver), new Propagation(site, Room.FREE, 1), tag, 0)
                    .get(0)
                    .links()
                    .get(0)
                    .response()
                    .orElseThrow()
                    .parts();
            double re = 0;
            double im = 0;
            for (int i = 0; i < 164; i++) {
                double turns = i % 4 * 0.5 * receiver.sineToward(tag)
                        - i / 4 * excessM / site.waveform().unambiguousRangeM();
                re += parts[i] * Math.cos(2 * Math.PI * turns) + parts[164 + i] * Math.sin(2 * Math.PI * turns);
                im += parts[164 + i] * Math.cos(2 * Math.PI * turns) - parts[i] * Math.sin(2 * Math.PI * turns);
            }
            assertThat(Math.hypot(re, im) / 164).isGreaterThan(126);
        }
    }

    @Test
    void movingAndTurningTheSiteMovesTheFix() {
        Site site = testbed(4, 4, AntennaArray.Facing.BOTH);
        UnaryOperator<Point> move = p -> new Point(500 - p.y(), p.x() - 70);
        Site moved = site(
                site.transmitters().stream()
                        .map(t -> new Transmitter(t.id(), move.apply(t.position()), t.offsetHz(), t.pilotRoot()))
                        .toList(),
                new AntennaArray(4, 0.159, Math.PI / 2, AntennaArray.Facing.BOTH),
                move.apply(new Point(-9, 3)),
                new Area(new Point(493.5, -89), new Point(500.5, -69)));
        for (int i = 0; i < 5; i++) {
            Point tag = new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6));
            Point fix = locate(site, tag).orElseThrow().position();
            assertThat(fix.distanceTo(tag)).isLessThan(0.06);
            assertThat(locate(moved, move.apply(tag)).orElseThrow().position().distanceTo(move.apply(fix)))
                    .isLessThan(0.01);
        }
    }

    @Test
    void aMirrorImageThatFitsAsWellIsFlaggedUnlessTheArrayFacesOneWay() {
        List<Transmitter> onAxis =
                List.of(new Transmitter("a", new Point(0, 3), 0, 1), new Transmitter("b", new Point(-18, 3), 240e3, 2));
        Point tag = new Point(-12, 0.7);
        Fix both = locate(
                        site(
                                onAxis,
                                new AntennaArray(4, 0.159, 0, AntennaArray.Facing.BOTH),
                                new Point(-9, 3),
                                Testbed.site().area()),
                        tag)
                .orElseThrow();
        assertThat(both.ambiguous()).isTrue();
        assertThat(both.position().distanceTo(tag)).isLessThan(both.radius95M());
        Fix right = locate(
                        site(
                                onAxis,
                                new AntennaArray(4, 0.159, 0, AntennaArray.Facing.RIGHT),
                                new Point(-9, 3),
                                Testbed.site().area()),
                        tag)
                .orElseThrow();
        assertThat(right.ambiguous()).isFalse();
        assertThat(right.position().distanceTo(tag)).isLessThan(0.1);
    }

    @Test
    void oneAntennaNeedsThreeRanges() {
        Point tag = new Point(-5, 1.5);
        assertThat(locate(testbed(2, 1, AntennaArray.Facing.BOTH), tag)).isEmpty();
        assertThat(locate(testbed(4, 1, AntennaArray.Facing.BOTH), tag)
                        .orElseThrow()
                        .position()
                        .distanceTo(tag))
                .isLessThan(0.1);
    }

    private static final List<Point> UNEVEN_Y =
            List.of(Point.ORIGIN, new Point(0.6, 0), new Point(-0.24, 0.42), new Point(-0.18, -0.31));

    /** Returns the testbed with its radios 2 m up, and tags either 1 m up or anywhere from 0.2 to 1.8 m. */
    private static Site raised(int transmitters, List<Point> offsetsM, double axisRadians, boolean heights) {
        CentredArray centred = CentredArray.of(new Point(-9, 3, 2), offsetsM, axisRadians, AntennaArray.Facing.BOTH);
        return site(
                Testbed.site().transmitters().subList(0, transmitters).stream()
                        .map(t -> new Transmitter(
                                t.id(), t.position().plus(new Point(0, 0, 2)), t.offsetHz(), t.pilotRoot()))
                        .toList(),
                centred.array(),
                centred.centre(),
                new Area(new Point(-19, -0.5, 1), new Point(1, 6.5, 1), heights ? 0.2 : 1, heights ? 1.8 : 1));
    }

    private Point anywhere(Area area) {
        return new Point(
                random.nextDouble(-18.5, 0.5),
                random.nextDouble(0, 6),
                area.lowestM() + random.nextDouble() * (area.highestM() - area.lowestM()));
    }

    private List<Observation> observeFreely(Site site, Estimator estimator, Point tag) {
        return observe(site, estimator, new Propagation(site, Room.FREE, 1), tag, 0);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, false", "1, true", "2, true", "3, true"})
    void withoutNoiseOrEchoesAnyArrayFindsThePlace(int dimensions, boolean heights) {
        for (int elements = 1; elements <= 8; elements++) {
            List<Point> offsetsM = IntStream.range(0, elements)
                    .mapToObj(m -> new Point(
                            random.nextDouble(-0.5, 0.5),
                            dimensions > 1 ? random.nextDouble(-0.5, 0.5) : 0,
                            dimensions > 2 ? random.nextDouble(-0.3, 0.3) : 0))
                    .toList();
            // Two elements are an even line, which is steered as for a plane wave and so must be short.
            Site site = raised(
                    4,
                    elements == 2 ? offsetsM.stream().map(at -> at.times(0.4)).toList() : offsetsM,
                    random.nextDouble(-3, 3),
                    heights);
            Estimator estimator = Estimator.of(site, site.receivers().get(0));
            Locator locator = Locator.of(site);
            for (int i = 0; i < 4; i++) {
                Point tag = anywhere(site.area());
                Fix fix = locator.locate(observeFreely(site, estimator, tag)).orElseThrow();
                Point error = fix.position().minus(tag);
                String what = elements + " elements, " + tag + ", " + fix;
                assertThat(Math.hypot(error.x(), error.y())).as(what).isLessThan(0.1);
                assertThat(fix.height95M().isPresent()).isEqualTo(heights);
                assertThat(Math.abs(error.z()))
                        .as(what)
                        .isLessThanOrEqualTo(fix.height95M().orElse(0) + 0.03);
                if (dimensions == 3 && elements >= 4) {
                    assertThat(Math.abs(error.z())).as(what).isLessThan(0.1);
                }
            }
        }
    }

    @Test
    void aLineGivenAsOffsetsGivesTheSameFixesAsTheLine(@TempDir Path folder) throws IOException {
        String text = """
                version: 1
                area: {min: [-19, -0.5], max: [1, 6.5]}
                transmitters:
                  - {id: a, position: [0, 0], offset_hz: -240000, pilot_root: 1}
                  - {id: b, position: [-18, 6], offset_hz: 0, pilot_root: 2}
                receivers:
                  - id: rx
                    position: [-9, 3]
                    sample_rate_hz: 61440000
                    array: {axis_deg: 20, ARRAY}
                    carrier_channels: [0, 1, 2, 3]
                    backscatter_channels: [4, 5, 6, 7]
                locator: {method: direct}
                waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
                tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
                """;
        Site line = SiteFile.read(
                Files.writeString(folder.resolve("line.yaml"), text.replace("ARRAY", "elements: 4, spacing_m: 0.16")));
        Site offsets = SiteFile.read(Files.writeString(
                folder.resolve("offsets.yaml"),
                text.replace("ARRAY", "offsets_m: [[-0.24, 0], [-0.08, 0], [0.08, 0], [0.24, 0]]")));
        for (int i = 0; i < 5; i++) {
            Point tag = anywhere(line.area());
            random = new SplittableRandom(i);
            Point fix = locate(line, tag).orElseThrow().position();
            random = new SplittableRandom(i);
            assertThat(locate(offsets, tag).orElseThrow().position()).isEqualTo(fix);
        }
    }

    @Test
    void aSparseArraysBestLobePointsAtTheTagEvenFromNearby() {
        Site site = raised(4, UNEVEN_Y, 0.4, true);
        Receiver receiver = site.receivers().get(0);
        Estimator estimator = Estimator.of(site, receiver);
        for (Point tag : List.of(new Point(-2, 1, 1.2), new Point(-10, 4, 0.6), new Point(-9.5, 1.5, 1.5))) {
            Direction truth = receiver.array().toward(tag.minus(receiver.position()));
            for (Link link : observeFreely(site, estimator, tag).get(0).links()) {
                Direction best = link.lobes().get(0).direction();
                assertThat(Math.hypot(best.along() - truth.along(), best.left() - truth.left()))
                        .isLessThan(0.03);
                assertThat(link.angleRadians()).hasValue(Math.asin(best.along()));
            }
        }
    }

    @Test
    void gratingLobesAreFlaggedOnlyWhereTheRangesCannotChoose() {
        AntennaArray sparse = new AntennaArray(2, 0.48, 0, AntennaArray.Facing.LEFT);
        Point tag = new Point(-9.6, 4.8);
        for (int transmitters : new int[] {1, 4}) {
            Site site = site(
                    Testbed.site().transmitters().subList(0, transmitters),
                    sparse,
                    new Point(-9, 3),
                    Testbed.site().area());
            assertThat(locate(site, tag).orElseThrow().ambiguous()).isEqualTo(transmitters == 1);
        }
    }

    @Test
    void aHeightThatTheGeometryCannotSeeShowsInItsInterval() {
        Site site = raised(4, List.of(Point.ORIGIN), 0, true);
        Point tag = new Point(-4.5, 3, 1);
        DirectLocator locator = new DirectLocator(site);
        List<Observation> views =
                observe(site, Estimator.of(site, site.receivers().get(0)), new Propagation(site, Room.HALL, 1), tag, 0);
        assertThat(locator.locate(views).orElseThrow().height95M().orElseThrow())
                .isBetween(0.7, 1.1);
        assertThat(locator.assess(views, new Point(-4.5, 3, 0.2))
                        .orElseThrow()
                        .given()
                        .height95M()
                        .orElseThrow())
                .isBetween(1.3, 1.6);
    }
}
