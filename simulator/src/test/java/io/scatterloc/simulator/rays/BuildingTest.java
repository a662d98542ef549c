package io.scatterloc.simulator.rays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Testbed;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BuildingTest {
    private static final Box SHELL = new Box(new Point(0, 0, 0), new Point(10, 6, 4));
    private static final Box RACK = new Box(new Point(4, 2, 0), new Point(5, 4, 2));

    private final SplittableRandom random = new SplittableRandom(1);

    private static Building plant(List<Box> racks, List<Scatterer> scatterers) {
        return new Building(BuildingKind.PLANT, 9e8, SHELL, new Racks(SHELL, racks), scatterers, List.of());
    }

    private static Ray from(Point origin, List<Ray> rays) {
        return rays.stream()
                .filter(ray -> ray.origin().distanceTo(origin) < 1e-9)
                .findFirst()
                .orElseThrow();
    }

    private Point inShell() {
        return new Point(random.nextDouble(10), random.nextDouble(6), random.nextDouble(4));
    }

    private Point inTestbed() {
        return new Point(random.nextDouble(-19, 1), random.nextDouble(-0.5, 6.5), random.nextDouble(0.1, 2.9));
    }

    private static double[] field(Surroundings room, Point from, Point to, double seconds) {
        double[] sum = new double[2];
        Stream.concat(room.fixedRays(from, to).stream(), room.movingRays(from, to, seconds).stream())
                .forEach(ray -> {
                    double radians = ray.radians() - 2 * Math.PI * ray.lengthM() / 0.333;
                    sum[0] += ray.gain() * Math.cos(radians);
                    sum[1] += ray.gain() * Math.sin(radians);
                });
        return sum;
    }

    @ParameterizedTest
    @EnumSource(BuildingKind.class)
    void everyLinkIsReciprocalCausalAndPassive(BuildingKind kind) {
        for (int trial = 0; trial < 30; trial++) {
            Surroundings room = kind.furnish(new Design.Contents(Testbed.withHeights(), List.of(), 3), random.split());
            Point a = inTestbed();
            Point b = inTestbed();
            assertThat(field(room, b, a, trial)).containsExactly(field(room, a, b, trial), within(1e-9));
            assertThat(room.fixedRays(a, b)).hasSizeGreaterThan(40).allSatisfy(ray -> {
                assertThat(ray.lengthM()).isGreaterThanOrEqualTo(a.distanceTo(b) - 1e-9);
                if (!room.contains(ray.origin())) {
                    assertThat(ray.gain()).isLessThan(1 / ray.origin().distanceTo(b));
                }
            });
        }
    }

    @Test
    void theFirstRaysAreTheLineOfSightAndTheMirrorsInFloorAndRoof() {
        List<Ray> rays = plant(List.of(), List.of()).fixedRays(new Point(1, 3, 1), new Point(9, 3, 1));
        assertThat(rays.stream().min(Comparator.comparingDouble(Ray::lengthM)))
                .contains(new Ray(new Point(1, 3, 1), 8, 1.0 / 8, 0));

        // The metal roof's image is 6 m higher, so the path is 10 m long and rises by sin e = 0.6.
        Ray roof = from(new Point(1, 3, 7), rays);
        assertThat(roof.gain()).isCloseTo(0.8 * Math.pow(Math.cos(0.3 * Math.PI) / 0.8, 2) / 10, within(1e-4));
        assertThat(roof.radians()).isCloseTo(0, within(1e-3));

        // At 14° the floor is met below Brewster's angle of 23°, so its echo is weak and inverted.
        Ray floor = from(new Point(1, 3, -1), rays);
        assertThat(floor.gain() * floor.lengthM()).isBetween(0.15, 0.2);
        assertThat(Math.cos(floor.radians())).isLessThan(-0.95);
    }

    @Test
    void aRackWeakensAndDelaysOnlyWhatCrossesIt() {
        Point a = new Point(1, 3, 1.5);
        Point b = new Point(9, 3, 1.5);
        List<Ray> open = plant(List.of(), List.of()).fixedRays(a, b);
        List<Ray> blocked = plant(List.of(RACK), List.of()).fixedRays(a, b);
        assertThat(20 * Math.log10(from(a, blocked).gain() / from(a, open).gain()))
                .isCloseTo(-9, within(1e-9));
        assertThat(from(a, blocked).lengthM()).isCloseTo(8.3, within(1e-9));
        assertThat(from(new Point(1, 3, 6.5), blocked)).isEqualTo(from(new Point(1, 3, 6.5), open));
    }

    @Test
    void theWayThroughRacksIsThatOfAPathFollowedInSmallSteps() {
        Racks racks = new Racks(SHELL, List.of(RACK));
        int crossing = 0;
        for (int trial = 0; trial < 200; trial++) {
            Point start = inShell();
            Point image = SHELL.image(inShell(), random.nextInt(-2, 3), random.nextInt(-2, 3), random.nextInt(-2, 3));
            int steps = 10_000;
            double insideM = 0;
            for (int i = 0; i < steps; i++) {
                double share = (i + 0.5) / steps;
                Point at = new Point(
                        start.x() + share * (image.x() - start.x()),
                        start.y() + share * (image.y() - start.y()),
                        start.z() + share * (image.z() - start.z()));
                insideM += RACK.contains(SHELL.fold(at)) ? start.distanceTo(image) / steps : 0;
            }
            crossing += insideM > 0 ? 1 : 0;
            assertThat(racks.insideM(start, image)).isCloseTo(insideM, within(0.02));
        }
        assertThat(crossing).isGreaterThan(30);
    }

    @Test
    void aScattererEchoesByTheRadarEquation() {
        Point via = new Point(4, 5, 1);
        Ray echo = from(
                via,
                plant(List.of(), List.of(new Scatterer(via, 2, 0.7)))
                        .fixedRays(new Point(1, 1, 1), new Point(6, 5, 1)));
        assertThat(echo.gain() * echo.gain()).isCloseTo(2 / (4 * Math.PI * 25 * 4), within(1e-12));
        assertThat(echo.lengthM()).isCloseTo(7, within(1e-12));
    }

    @Test
    void theDipolesPatternHasADirectivityOf1Point64() {
        int steps = 1000;
        double meanPower = 0;
        for (int i = 0; i < steps; i++) {
            double sine = (i + 0.5) / steps;
            meanPower +=
                    Math.pow(Building.dipole(new Point(0, 0, 0), new Point(Math.sqrt(1 - sine * sine), 0, sine)), 2)
                            / steps;
        }
        assertThat(1 / meanPower).isCloseTo(1.641, within(1e-3));
        assertThat(Building.dipole(new Point(0, 0, 0), new Point(0, 0, 2))).isZero();
    }

    @Test
    void peopleStayIndoorsAtAWalkingPaceAndLeaveTheFurnitureAsItWas() {
        Surroundings empty = BuildingKind.LAB.furnish(
                new Design.Contents(Testbed.withHeights(), List.of(), 0), new SplittableRandom(5));
        Surroundings busy = BuildingKind.LAB.furnish(
                new Design.Contents(Testbed.withHeights(), List.of(), 1), new SplittableRandom(5));
        Point a = inTestbed();
        Point b = inTestbed();
        assertThat(busy.fixedRays(a, b)).isEqualTo(empty.fixedRays(a, b));
        double walkedM = 0;
        for (int step = 0; step < 1000; step++) {
            Point now = busy.movingRays(a, b, step * 0.1).get(0).origin();
            assertThat(busy.contains(now)).isTrue();
            walkedM += now.distanceTo(
                    busy.movingRays(a, b, (step + 1) * 0.1).get(0).origin());
        }
        assertThat(walkedM).isBetween(98.0, 100.001);
    }
}
