package io.scatterloc.localization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Testbed;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ChosenLobesTest {
    @Test
    void aLinkTakesTheAngleOfTheLobeThatTheFixBearsOut() {
        CentredArray wide = CentredArray.of(
                Point.ORIGIN,
                List.of(new Point(0.6, 0), new Point(-0.3, 0.5), new Point(-0.3, -0.5)),
                Math.PI / 2,
                AntennaArray.Facing.BOTH);
        Receiver receiver = Testbed.site().receivers().get(0).withAntennas(wide.centre(), wide.array());
        Lobe grating = new Lobe(Direction.of(2.5, 0), 1);
        Lobe real = new Lobe(Direction.of(-1, 0), 0.9);
        Link link = new Link("tx1", 20, OptionalDouble.of(-0.9), 10).withLobes(List.of(grating, real));
        Observation view = new Observation(receiver.id(), 0, Instant.EPOCH, "0a", "", 10, List.of(link));

        Link chosen = new ChosenLobes(Testbed.site().withReceivers(List.of(receiver)))
                .toward(new Point(4, 3), List.of(view))
                .get(0)
                .links()
                .get(0);
        assertThat(chosen.lobes()).containsExactly(real, grating);
        assertThat(Math.sin(chosen.angleRadians().orElseThrow())).isCloseTo(Math.cos(1), within(1e-12));
    }
}
