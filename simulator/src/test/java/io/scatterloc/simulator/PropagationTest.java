package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PropagationTest {
    @Test
    void anIdleTagAddsOneEchoByTheRadarEquationButNotToItsOwnPacket() {
        Site lab = Testbed.site();
        Transmitter from = lab.transmitters().get(0);
        Receiver to = lab.receivers().get(0);
        Point idle = new Point(-3, 4);
        Propagation bare = new Propagation(lab, Room.FREE, 1);
        Propagation crowded = new Propagation(lab, Room.FREE, 1, List.of(idle), 4 * Math.PI);
        FrequencyResponse without = bare.carrier(from, to);
        FrequencyResponse with = crowded.carrier(from, to);
        assertThat(Math.hypot(with.re()[1][7] - without.re()[1][7], with.im()[1][7] - without.im()[1][7]))
                .isCloseTo(1 / (5 * Math.sqrt(37)), within(1e-9));
        assertThat(crowded.backscatter(from, idle, to).re())
                .isDeepEqualTo(bare.backscatter(from, idle, to).re());
    }

    @Test
    void eachElementOfAnyArrayHasThePhaseOfItsOwnDistance() {
        Site lab = Testbed.withHeights();
        Transmitter from = lab.transmitters().get(0);
        List<Point> offsetsM = List.of(new Point(0.5, 0, 0.2), new Point(-0.3, 0.4, 0), new Point(-0.2, -0.4, -0.2));
        Point centre = new Point(-2, 1, 1.5);
        Receiver to = lab.receivers()
                .get(0)
                .withAntennas(centre, new AntennaArray(offsetsM, 0, 0.7, AntennaArray.Facing.BOTH));
        FrequencyResponse response = new Propagation(lab, Room.FREE, 1).carrier(from, to);
        double hz = lab.waveform().centerHz() + lab.waveform().toneHz(from, 3);
        for (int m = 0; m < 3; m++) {
            double metres =
                    from.position().distanceTo(centre.plus(offsetsM.get(m).turned(0.7)));
            double radians = Math.atan2(response.im()[m][3], response.re()[m][3]);
            assertThat(Math.IEEEremainder(radians + 2 * Math.PI * hz * metres / 299_792_458.0, 2 * Math.PI))
                    .isCloseTo(0, within(1e-9));
        }
    }

    private final Site site = Sites.of(2, 5, 20, 2, 64, 480e3);
    private final Receiver receiver = site.receivers().get(0);
    private final Transmitter transmitter = site.transmitters().get(1);

    @Test
    void freeSpaceFollowsTheAirInterfacesSigns() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20; trial++) {
            double bearing = random.nextDouble(2 * Math.PI);
            Point tag = new Point(-9 + 2.5 * Math.cos(bearing), 3 + 2.5 * Math.sin(bearing));
            FrequencyResponse response =
                    new Propagation(site, Room.FREE, trial).backscatter(transmitter, tag, receiver);
            double firstM = transmitter.position().distanceTo(tag);
            for (int m = 0; m < 5; m++) {
                int n = random.nextInt(20);
                double hz = 897.5e6 + (n - 10) * 960e3;
                double secondM = 2.5 - (m - 2) * 0.15 * Math.cos(bearing - 0.7);
                double radians = -2 * Math.PI * (hz * firstM + (hz + site.tag().shiftHz()) * secondM) / 299_792_458;
                assertThat(response.re()[m][n]).isCloseTo(Math.cos(radians) / (2.5 * firstM), within(1e-9));
                assertThat(response.im()[m][n]).isCloseTo(Math.sin(radians) / (2.5 * firstM), within(1e-9));
            }
        }
    }

    @Test
    void aHallIsReciprocalAndFadesAcrossTones() {
        AntennaArray one = new AntennaArray(1, 0, 0, AntennaArray.Facing.BOTH);
        Point a = new Point(-3, 1);
        Point b = new Point(-15.5, 4.2);
        Propagation hall = new Propagation(site, Room.HALL, 4);
        FrequencyResponse there =
                hall.carrier(new Transmitter("a", a, 0, 1), new Receiver("b", b, 1, one, List.of(0), List.of(1)));
        FrequencyResponse back =
                hall.carrier(new Transmitter("b", b, 0, 1), new Receiver("a", a, 1, one, List.of(0), List.of(1)));
        assertThat(back.re()[0]).containsExactly(there.re()[0], within(1e-9));
        var sizes = IntStream.range(0, 20)
                .mapToDouble(n -> Math.hypot(there.re()[0][n], there.im()[0][n]))
                .summaryStatistics();
        assertThat(sizes.getMax()).isGreaterThan(1.5 * sizes.getMin());
    }
}
