package io.scatterloc.localization.locate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LocatorTest {
    private static final Site TESTBED = Testbed.site();
    private static final Point CENTRE = new Point(-9, 3);
    private static final double WAVELENGTH_M = 299_792_458.0 / 942.5e6;

    private final Random random = new Random(1);

    @Test
    void exactMeasurementsGiveTheExactPosition() {
        List<Site> sites = List.of(
                TESTBED,
                site(3, receiver("a", CENTRE, 1, 0.159, 0, Facing.BOTH)),
                site(2, receiver("a", CENTRE, 4, 0.159, 0.7, Facing.BOTH)),
                site(4, receiver("a", CENTRE, 4, 0.4, 2, Facing.BOTH)),
                site(1, receiver("a", new Point(-9, -1), 4, 0.1, 0, Facing.LEFT)),
                site(
                        2,
                        receiver("a", CENTRE, 4, 0.159, 0, Facing.BOTH),
                        receiver("b", new Point(-3, 5), 2, 0.159, 1, Facing.BOTH),
                        receiver("c", new Point(-15, 1), 1, 0.159, 0, Facing.BOTH)));
        for (Site site : sites) {
            for (int i = 0; i < 200; i++) {
                Point tag = somewhere();
                assertThat(errorM(site, views(site, tag, 0), tag))
                        .as("site %d, %s", sites.indexOf(site), tag)
                        .isLessThan(1e-3);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void anArrayAboveTheTagsMeasuresACone(LocatorSettings.Method method) {
        for (int transmitters : new int[] {1, 4}) {
            Site site = with(
                    new Area(new Point(-19, -0.5, 0.8), new Point(1, 6.5, 0.8)),
                    TESTBED.transmitters().stream()
                            .limit(transmitters)
                            .map(tx -> new Transmitter(
                                    tx.id(),
                                    new Point(tx.position().x(), tx.position().y(), 2),
                                    0,
                                    1))
                            .toList(),
                    List.of(
                            transmitters == 1
                                    ? receiver("a", new Point(-9, -1, 4), 4, 0.1, 0, Facing.LEFT)
                                    : receiver("a", new Point(-9, 3, 4), 4, 0.159, 0, Facing.BOTH)));
            site = site.withProcessing(site.processing().with(method));
            for (int i = 0; i < 25; i++) {
                Point tag = new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0.5, 6), 0.8);
                assertThat(errorM(site, views(site, tag, 0), tag))
                        .as("%d, %s", transmitters, tag)
                        .isLessThan(2e-3);
            }
        }
    }

    @Test
    void theDirectLocatorGivesItsReasonToo() {
        Site site = TESTBED.withProcessing(TESTBED.processing().with(LocatorSettings.Method.DIRECT));
        assertThat(Locator.of(site).attempt(List.of(view("rx1", List.of()))).miss())
                .contains(MissReason.NO_MEASUREMENTS);
    }

    @Test
    void aTagOnABaselineOrAtARadioIsLocated() {
        for (Point tag : List.of(new Point(-4.5, 1.5), new Point(0, 0), new Point(-8.99, 3))) {
            assertThat(errorM(TESTBED, views(TESTBED, tag, 0), tag)).isLessThan(0.02);
        }
    }

    @Test
    void rangesOverruleAnAngleThatWrappedRoundEndFire() {
        Point tag = new Point(-2, 3.3);
        List<Link> links = new ArrayList<>(views(TESTBED, tag, 0).get(0).links());
        links.replaceAll(link -> new Link(link.transmitter(), link.rangeM(), OptionalDouble.of(-Math.PI / 2), 5));
        assertThat(errorM(TESTBED, List.of(view("rx1", links)), tag)).isLessThan(0.05);
    }

    @Test
    void facingChoosesBetweenMirrorImagesAndOtherwiseTheRadiusHoldsBoth() {
        Point left = new Point(-5, 5);
        Point right = new Point(-5, 1);
        for (Facing facing : Facing.values()) {
            Site site = with(
                    TESTBED.area(),
                    List.of(new Transmitter("tx", new Point(0, 3), 0, 1)),
                    List.of(receiver("a", CENTRE, 4, 0.159, 0, facing)));
            Fix fix = Locator.of(site).locate(views(site, left, 0)).orElseThrow();
            assertThat(fix.position().distanceTo(facing == Facing.RIGHT ? right : left))
                    .isLessThan(1e-3);
            if (facing == Facing.BOTH) {
                assertThat(fix.ambiguous()).isTrue();
                assertThat(fix.radius95M()).isGreaterThan(left.distanceTo(right));
            }
        }
    }

    @Test
    void oneEchoAmongTheRangesIsUsuallyOutvoted() {
        int near = 0;
        for (int i = 0; i < 200; i++) {
            Point tag = somewhere();
            List<Link> links = new ArrayList<>(views(TESTBED, tag, 0.02).get(0).links());
            Link hit = links.get(i % 4);
            links.set(i % 4, new Link(hit.transmitter(), hit.rangeM() + 8, hit.angleRadians(), 5));
            near += errorM(TESTBED, List.of(view("rx1", links)), tag) < 0.3 ? 1 : 0;
        }
        assertThat(near).isGreaterThan(170);
    }

    @Test
    void aFixMovesAndTurnsWithTheSite() {
        for (int i = 0; i < 400; i++) {
            // The area follows the axes, so it binds only in quarter turns; for other turns it is out of reach.
            boolean walls = i % 2 == 0;
            double turn = walls ? Math.PI / 2 * random.nextInt(4) : random.nextDouble(7);
            Point shift = new Point(random.nextDouble(-1e5, 1e5), random.nextDouble(-1e5, 1e5));
            UnaryOperator<Point> move = p -> new Point(
                    shift.x() + p.x() * Math.cos(turn) - p.y() * Math.sin(turn),
                    shift.y() + p.x() * Math.sin(turn) + p.y() * Math.cos(turn));
            Area area = walls ? TESTBED.area() : new Area(new Point(-1e6, -1e6), new Point(1e6, 1e6));
            Point a = move.apply(area.min());
            Point b = move.apply(area.max());
            Area movedArea = new Area(
                    new Point(Math.min(a.x(), b.x()), Math.min(a.y(), b.y())),
                    new Point(Math.max(a.x(), b.x()), Math.max(a.y(), b.y())));
            Site site = with(area, TESTBED.transmitters(), TESTBED.receivers());
            Site moved = with(
                    walls ? movedArea : area,
                    site.transmitters().stream()
                            .map(tx -> new Transmitter(tx.id(), move.apply(tx.position()), 0, 1))
                            .toList(),
                    List.of(receiver("rx1", move.apply(CENTRE), 4, 0.159, turn, Facing.BOTH)));
            List<Observation> views = views(site, somewhere(), 1.5);
            Fix before = Locator.of(site).locate(views).orElseThrow();
            Fix after = Locator.of(moved).locate(views).orElseThrow();
            assertThat(after.position().distanceTo(move.apply(before.position())))
                    .isLessThan(1e-3);
            assertThat(after.radius95M()).isCloseTo(before.radius95M(), within(0.01));
        }
    }

    @Test
    void wildMeasurementsGiveAFiniteFixInsideTheAreaWhateverCameBefore() {
        Locator locator = Locator.of(TESTBED);
        for (int i = 0; i < 500; i++) {
            List<Observation> views = views(TESTBED, somewhere(), 10);
            Optional<Fix> fix = locator.locate(views);
            assertThat(fix).isEqualTo(Locator.of(TESTBED).locate(views));
            assertThat(fix.orElseThrow().position().x()).isBetween(-19.0, 1.0);
            assertThat(fix.orElseThrow().position().y()).isBetween(-0.5, 6.5);
            assertThat(fix.orElseThrow().radius95M()).isBetween(0.01, Math.hypot(20, 7));
        }
    }

    @Test
    void theRadiusGrowsWithTheErrorsAndHoldsTheTag() {
        Locator locator = Locator.of(TESTBED);
        for (double noiseM : new double[] {0.03, 0.3}) {
            int held = 0;
            double meanRadiusM = 0;
            for (int i = 0; i < 400; i++) {
                Point tag = somewhere();
                Fix fix = locator.locate(views(TESTBED, tag, noiseM)).orElseThrow();
                held += fix.position().distanceTo(tag) <= fix.radius95M() ? 1 : 0;
                meanRadiusM += fix.radius95M() / 400;
            }
            assertThat(held).isGreaterThan(352);
            assertThat(meanRadiusM).isBetween(noiseM, 10 * noiseM);
        }
    }

    @Test
    void tooLittleInformationGivesNoFix() {
        Locator locator = Locator.of(TESTBED);
        assertThat(locator.locate(List.of())).isEmpty();
        for (List<Link> links : List.of(
                List.<Link>of(),
                List.of(range("tx1", 15), range("tx2", 16)),
                List.of(range("tx1", 15), range("tx2", 16), range("tx3", Double.NaN)),
                List.of(range("tx1", 15), range("tx1", 15), range("tx1", 15)),
                List.of(new Link("tx1", 15, OptionalDouble.of(Double.NaN), 5)),
                List.of(new Link("tx1", Double.POSITIVE_INFINITY, OptionalDouble.of(0.2), 5)))) {
            assertThat(locator.locate(List.of(view("rx1", links)))).isEmpty();
        }
    }

    private Point somewhere() {
        return new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6));
    }

    private List<Observation> views(Site site, Point tag, double noiseM) {
        List<Observation> views = new ArrayList<>();
        for (Receiver rx : site.receivers()) {
            double bearing = Math.atan2(
                    tag.y() - rx.position().y(), tag.x() - rx.position().x());
            double period = WAVELENGTH_M / rx.array().spacingM();
            List<Link> links = new ArrayList<>();
            for (Transmitter tx : site.transmitters()) {
                double rangeM = tag.distanceTo(tx.position()) + tag.distanceTo(rx.position());
                double level = Math.cos(Math.asin((tag.z() - rx.position().z()) / tag.distanceTo(rx.position())));
                double sine =
                        level * Math.cos(bearing - rx.array().axisRadians()) + noiseM / 15 * random.nextGaussian();
                double angle = Math.asin(Math.max(-1, Math.min(1, Math.IEEEremainder(sine, period))));
                links.add(new Link(
                        tx.id(),
                        Math.abs(rangeM + noiseM * random.nextGaussian()),
                        rx.array().elements() > 1 ? OptionalDouble.of(angle) : OptionalDouble.empty(),
                        5));
            }
            views.add(view(rx.id(), links));
        }
        return views;
    }

    private static double errorM(Site site, List<Observation> views, Point tag) {
        return Locator.of(site).locate(views).orElseThrow().position().distanceTo(tag);
    }

    private static Link range(String transmitter, double rangeM) {
        return new Link(transmitter, rangeM, OptionalDouble.empty(), 5);
    }

    static Observation view(String receiver, List<Link> links) {
        return new Observation(receiver, 0, Instant.EPOCH, "01", "00", 5, links);
    }

    private static Receiver receiver(String id, Point at, int elements, double spacingM, double axis, Facing facing) {
        return new Receiver(
                id, at, 61.44e6, new AntennaArray(elements, spacingM, axis, facing), List.of(0), List.of(1));
    }

    private static Site site(int transmitters, Receiver... receivers) {
        return with(TESTBED.area(), TESTBED.transmitters().subList(0, transmitters), List.of(receivers));
    }

    private static Site with(Area area, List<Transmitter> transmitters, List<Receiver> receivers) {
        return new Site(
                area,
                TESTBED.waveform(),
                TESTBED.tag(),
                TESTBED.clocks(),
                transmitters,
                receivers,
                TESTBED.processing());
    }
}
