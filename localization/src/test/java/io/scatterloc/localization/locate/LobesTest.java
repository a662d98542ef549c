package io.scatterloc.localization.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LobesTest {
    private static final List<Point> TRIANGLE = List.of(Point.ORIGIN, new Point(0.3, 0), new Point(0, 0.3));

    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(names = {"IRLS", "ML_GRADIENT", "ML_GRID"})
    void theRangesChooseAmongTheLobesOfAnyArray(Method method) {
        for (int trial = 0; trial < 60; trial++) {
            int dimensions = 1 + trial % 3;
            boolean heights = trial % 2 == 1;
            List<Point> offsets = new ArrayList<>();
            for (int left = random.nextInt(4, 9); left > 0; left--) {
                offsets.add(new Point(offsetM(), dimensions > 1 ? offsetM() : 0, dimensions > 2 ? offsetM() : 0));
            }
            Site site = site(offsets, 4, heights, method);
            Point tag = new Point(
                    random.nextDouble(-18, 0), random.nextDouble(0, 6), heights ? random.nextDouble(0.3, 1.7) : 1);
            Fix fix = locate(site, tag, decoy(site.receivers().get(0), tag));
            Point error = fix.position().minus(tag);
            assertThat(Math.hypot(error.x(), error.y()))
                    .as("%s, %s", offsets, tag)
                    .isLessThan(0.03);
            assertThat(fix.ambiguous()).isFalse();
            assertThat(fix.height95M().isPresent()).isEqualTo(heights);
            assertThat(Math.abs(error.z()))
                    .isLessThanOrEqualTo(Math.min(0.25, fix.height95M().orElse(0)));
        }
    }

    @Test
    void aRivalThatTheRangesCannotRuleOutMakesAFixAmbiguous() {
        Site site = site(TRIANGLE, 1, false, Method.IRLS);
        Point tag = new Point(-5, 5, 1);
        Fix alone = locate(site, tag);
        assertThat(alone.position().distanceTo(tag)).isLessThan(0.01);
        assertThat(alone.ambiguous()).isFalse();
        Receiver receiver = site.receivers().get(0);
        Point rival = new Point(-10.3, 4.2, 1);
        Lobe lobe = new Lobe(receiver.array().toward(rival.minus(receiver.position())), 1);
        assertThat(locate(site, tag, lobe).ambiguous()).isTrue();
    }

    /** Returns a false lobe that lies at least a beam's width from the true one, as a grating lobe does. */
    private Lobe decoy(Receiver receiver, Point tag) {
        ArrayShape shape = ArrayShape.of(receiver.array());
        Direction truth = receiver.array().toward(tag.minus(receiver.position()));
        Direction other = Direction.of(random.nextDouble(-3, 3), random.nextDouble(-1.5, 1.5));
        return Math.abs(shape.cosine(0, other) - shape.cosine(0, truth)) > 0.4
                ? new Lobe(other, 1)
                : decoy(receiver, tag);
    }

    private double offsetM() {
        return random.nextDouble(-0.3, 0.3);
    }

    private Site site(List<Point> offsets, int transmitters, boolean heights, Method method) {
        Site testbed = Testbed.site();
        CentredArray placed =
                CentredArray.of(new Point(-9, 3, 2.5), offsets, random.nextDouble(-3, 3), AntennaArray.Facing.BOTH);
        return new Site(
                new Area(new Point(-19, -0.5, 1), new Point(1, 6.5, 1), heights ? 0.2 : 1, heights ? 1.8 : 1),
                testbed.waveform(),
                testbed.tag(),
                testbed.clocks(),
                testbed.transmitters().stream()
                        .limit(transmitters)
                        .map(tx -> new Transmitter(tx.id(), tx.position().plus(new Point(0, 0, 2)), 0, 1))
                        .toList(),
                List.of(testbed.receivers().get(0).withAntennas(placed.centre(), placed.array())),
                testbed.processing().with(method));
    }

    /** Locates exact links, whose true lobe comes after the rivals. */
    private static Fix locate(Site site, Point tag, Lobe... rivals) {
        Receiver receiver = site.receivers().get(0);
        List<Lobe> lobes = new ArrayList<>(List.of(rivals));
        lobes.add(new Lobe(receiver.array().toward(tag.minus(receiver.position())), 1));
        List<Link> links = site.transmitters().stream()
                .map(tx -> new Link(
                                tx.id(),
                                tx.position().distanceTo(tag) + tag.distanceTo(receiver.position()),
                                OptionalDouble.of(
                                        Math.asin(lobes.get(0).direction().along())),
                                10)
                        .withLobes(lobes))
                .toList();
        List<Observation> views = List.of(LocatorTest.view(receiver.id(), links));
        return Locator.of(site).locate(views).orElseThrow();
    }
}
