package io.scatterloc.localization.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every method, on random layouts with no known area. */
class SolverTest {
    private static final OptionalDouble NONE = OptionalDouble.empty();

    private final Random random = new Random(1);

    private record Layout(Point tag, Measurements measurements) {}

    /** Dimensions, transmitters, receivers, and how many of those give an azimuth and an elevation. */
    private static final int[][] MIXES = {
        {2, 1, 1, 1, 0}, {2, 4, 1, 0, 0}, {2, 1, 3, 0, 0}, {2, 0, 2, 2, 0}, {2, 3, 2, 1, 0},
        {3, 1, 1, 1, 1}, {3, 5, 1, 0, 0}, {3, 0, 2, 2, 2}, {3, 3, 2, 2, 0}, {3, 4, 1, 0, 1}
    };

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void exactMeasurementsOfAnyMixGiveTheExactPosition(Method method) {
        for (int[] mix : MIXES) {
            for (int i = 0; i < 6; i++) {
                Layout layout = layout(mix, 0);
                assertThat(position(layout.measurements(), mix[0], method, false)
                                .distanceTo(layout.tag()))
                        .as("%s, %s", Arrays.toString(mix), layout)
                        .isLessThan(2e-3);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"IRLS, 2, 1e-6", "IRLS, 3, 1e-6", "ML_GRADIENT, 2, 0.05", "ML_GRADIENT, 3, 0.05", "ML_GRID, 2, 0.1"})
    void thePrintedAlgorithmsAreExactToTheirResolution(Method method, int dimensions, double toleranceM) {
        for (int i = 0; i < 4; i++) {
            Layout layout = layout(new int[] {dimensions, 4, 2, 2, dimensions == 3 ? 2 : 0}, 0);
            assertThat(position(layout.measurements(), dimensions, method, true).distanceTo(layout.tag()))
                    .isLessThan(toleranceM);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void aFixMovesAndTurnsWithTheSite(Method method) {
        for (int i = 0; i < 16; i++) {
            int dimensions = 2 + i % 2;
            Measurements given =
                    layout(new int[] {dimensions, 4, 2, 1, dimensions - 2}, 0.2).measurements();
            double turn = random.nextDouble(7);
            double shiftM = random.nextDouble(1e5);
            UnaryOperator<Point> move = p -> new Point(
                    shiftM + p.x() * Math.cos(turn) - p.y() * Math.sin(turn),
                    -shiftM + p.x() * Math.sin(turn) + p.y() * Math.cos(turn),
                    p.z() + (dimensions - 2) * 30);
            Measurements moved = new Measurements(
                    given.ranges().stream()
                            .map(r -> new Range(move.apply(r.transmitter()), move.apply(r.receiver()), r.lengthM()))
                            .toList(),
                    List.of(),
                    given.sightings().stream()
                            .map(s -> new Sighting(
                                    move.apply(s.receiver()),
                                    OptionalDouble.of(s.azimuthRadians().orElseThrow() + turn),
                                    s.elevationRadians()))
                            .toList());
            assertThat(position(moved, dimensions, method, false)
                            .distanceTo(move.apply(position(given, dimensions, method, false))))
                    .isLessThan(5e-3);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void radiosInOnePlaneLeaveAMirrorImageThatIsFlagged(Method method) {
        Point tag = new Point(3, 4, -6);
        Point receiver = new Point(0, 0);
        List<Range> ranges = Stream.of(new Point(9, 0), new Point(0, 9), new Point(9, 9), new Point(-5, 3))
                .map(tx -> new Range(tx, receiver, tag.distanceTo(tx) + tag.distanceTo(receiver)))
                .toList();
        Fix fix = solve(new Measurements(ranges, List.of()), 3, method, false)
                .fix()
                .orElseThrow();
        assertThat(fix.ambiguous()).isTrue();
        assertThat(fix.radius95M()).isGreaterThan(12);
        Sighting down = new Sighting(receiver, NONE, OptionalDouble.of(Math.atan2(-6, 5)));
        fix = solve(new Measurements(ranges, List.of(), List.of(down)), 3, method, false)
                .fix()
                .orElseThrow();
        assertThat(fix.ambiguous()).isFalse();
        assertThat(fix.position().distanceTo(tag)).isLessThan(1e-3);
    }

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void tooLittleInformationGivesItsReason(Method method) {
        Range range = new Range(new Point(0, 0), new Point(5, 0), 9);
        Sighting north = new Sighting(new Point(0, 0), OptionalDouble.of(Math.PI / 2), NONE);
        Sighting apart = new Sighting(new Point(5, 0), OptionalDouble.of(Math.PI / 2 - 0.1), NONE);
        Sighting parallel = new Sighting(new Point(5, 0), OptionalDouble.of(Math.PI / 2), NONE);
        assertThat(miss(method, 2, List.of())).contains(MissReason.NO_MEASUREMENTS);
        assertThat(miss(method, 2, List.of(range, range))).contains(MissReason.TOO_FEW_MEASUREMENTS);
        assertThat(miss(method, 3, List.of(range), north)).contains(MissReason.TOO_FEW_MEASUREMENTS);
        assertThat(miss(method, 2, List.of(range, range, range))).contains(MissReason.POOR_GEOMETRY);
        assertThat(miss(method, 2, List.of(), north, north)).contains(MissReason.POOR_GEOMETRY);
        assertThat(miss(method, 3, List.of(), north, apart, parallel)).contains(MissReason.POOR_GEOMETRY);
        assertThat(miss(method, 2, List.of(), north, apart)).contains(MissReason.NO_SOLUTION);
        assertThat(miss(method, 2, List.of(), north, parallel)).contains(MissReason.NO_SOLUTION);
    }

    private static Optional<MissReason> miss(Method method, int dimensions, List<Range> ranges, Sighting... sightings) {
        return solve(new Measurements(ranges, List.of(), List.of(sightings)), dimensions, method, false)
                .miss();
    }

    private static Outcome solve(Measurements measurements, int dimensions, Method method, boolean asPublished) {
        return Solver.solveAnywhere(
                measurements, dimensions, Processing.DEFAULT.with(method).withAsPublished(asPublished));
    }

    private static Point position(Measurements measurements, int dimensions, Method method, boolean asPublished) {
        return solve(measurements, dimensions, method, asPublished)
                .fix()
                .orElseThrow()
                .position();
    }

    private Layout layout(int[] mix, double noiseM) {
        Point tag = somewhere(mix[0], 4);
        List<Point> transmitters =
                Stream.generate(() -> somewhere(mix[0], 10)).limit(mix[1]).toList();
        Measurements all = new Measurements(new ArrayList<>(), List.of(), new ArrayList<>());
        for (int j = 0; j < mix[2]; j++) {
            Point rx = somewhere(mix[0], 10);
            for (Point tx : transmitters) {
                all.ranges()
                        .add(new Range(
                                tx, rx, tag.distanceTo(tx) + tag.distanceTo(rx) + noiseM * random.nextGaussian()));
            }
            double azimuth = Math.atan2(tag.y() - rx.y(), tag.x() - rx.x()) + noiseM / 15 * random.nextGaussian();
            double elevation = Math.asin((tag.z() - rx.z()) / tag.distanceTo(rx));
            if (j < Math.max(mix[3], mix[4])) {
                all.sightings()
                        .add(new Sighting(
                                rx,
                                j < mix[3] ? OptionalDouble.of(azimuth) : NONE,
                                j < mix[4] ? OptionalDouble.of(elevation) : NONE));
            }
        }
        return new Layout(tag, all);
    }

    private Point somewhere(int dimensions, double reachM) {
        return new Point(
                random.nextDouble(-reachM, reachM),
                random.nextDouble(-reachM, reachM),
                dimensions == 3 ? random.nextDouble(-reachM, reachM) : 0);
    }
}
