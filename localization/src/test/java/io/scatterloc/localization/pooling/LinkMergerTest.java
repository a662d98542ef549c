package io.scatterloc.localization.pooling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Testbed;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class LinkMergerTest {
    private static Link link(double bestRadians, double rivalRadians) {
        return new Link("tx1", 20, OptionalDouble.of(Math.asin(Math.cos(bestRadians))), 10)
                .withLobes(List.of(
                        new Lobe(Direction.of(bestRadians, 0), 1), new Lobe(Direction.of(rivalRadians, 0), 0.8)));
    }

    @Test
    void theLobeThatMostReadingsShareComesFirst() {
        CentredArray wide = CentredArray.of(
                Point.ORIGIN,
                List.of(Point.ORIGIN, new Point(0.7, 0), new Point(0, 0.5), new Point(-0.3, -0.3)),
                0,
                AntennaArray.Facing.BOTH);
        Receiver receiver = Testbed.site().receivers().get(0).withAntennas(wide.centre(), wide.array());
        Link merged =
                new LinkMerger(Testbed.site(), receiver).merge(List.of(link(2.5, 1.02), link(0.98, -2), link(1, 2.5)));
        assertThat(merged.lobes()).hasSize(2);
        assertThat(merged.lobes().get(0).direction().azimuthRadians()).isCloseTo(1, within(0.005));
        assertThat(merged.lobes().get(1).share()).isCloseTo(1.8 / 2.8, within(0.005));
        assertThat(Math.sin(merged.angleRadians().orElseThrow())).isCloseTo(Math.cos(1), within(0.005));
    }
}
