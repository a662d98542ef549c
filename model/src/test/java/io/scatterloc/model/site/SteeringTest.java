package io.scatterloc.model.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SteeringTest {
    @Test
    void everyBaselineHasThePhaseBetweenItsElements() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int elements = random.nextInt(1, 9);
            AntennaArray array = new AntennaArray(
                    elements, random.nextDouble(0.05, 0.4), random.nextDouble(7), AntennaArray.Facing.BOTH);
            Receiver receiver = Testbed.site().receivers().get(0).withAntennas(new Point(1, 2, 3), array);
            boolean pairwise = random.nextBoolean();
            double[] channels = pairwise ? random.doubles(elements, -3, 3).toArray() : new double[elements];
            Steering steering = pairwise ? new Steering(receiver, 9e8).behind(channels) : new Steering(receiver, 9e8);
            Point source = new Point(random.nextDouble(-9, 9), random.nextDouble(-9, 9), random.nextDouble(3));
            float[] harmonics = new float[steering.terms()];
            steering.harmonics(source.x(), source.y(), source.z(), harmonics, 0);
            double stepRadians = 2
                    * Math.PI
                    * 9e8
                    / Waveform.SPEED_OF_LIGHT_M_PER_S
                    * array.spacingM()
                    * receiver.sineToward(source);
            assertThat(harmonics[0]).isOne();
            for (int to = 1; to < elements; to++) {
                for (int from = 0; from < to; from++) {
                    double radians = (to - from) * stepRadians + channels[to] - channels[from];
                    assertThat((double) harmonics[1 + 2 * steering.baseline(from, to)])
                            .isCloseTo(Math.cos(radians), within(1e-5));
                    assertThat((double) harmonics[2 + 2 * steering.baseline(from, to)])
                            .isCloseTo(Math.sin(radians), within(1e-5));
                }
            }
        }
    }

    @Test
    void anyOtherArrayIsSteeredByEachElementsOwnDistance() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 200; trial++) {
            List<Point> offsetsM = IntStream.range(0, random.nextInt(2, 9))
                    .mapToObj(m ->
                            new Point(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(-1, 1)))
                    .toList();
            double axisRadians = random.nextDouble(7);
            Point centre = new Point(1, 2, 3);
            Steering steering =
                    new Steering(centre, new AntennaArray(offsetsM, 0, axisRadians, AntennaArray.Facing.BOTH), 9e8);
            Point source = new Point(random.nextDouble(-3, 5), random.nextDouble(-2, 6), random.nextDouble(3));
            float[] harmonics = new float[steering.terms()];
            steering.harmonics(source.x(), source.y(), source.z(), harmonics, 0);
            double[] pathsM = offsetsM.stream()
                    .mapToDouble(
                            offset -> centre.plus(offset.turned(axisRadians)).distanceTo(source))
                    .toArray();
            for (int to = 1; to < pathsM.length; to++) {
                for (int from = 0; from < to; from++) {
                    double radians = 2 * Math.PI * 9e8 / Waveform.SPEED_OF_LIGHT_M_PER_S * (pathsM[from] - pathsM[to]);
                    assertThat((double) harmonics[1 + 2 * steering.baseline(from, to)])
                            .isCloseTo(Math.cos(radians), within(1e-5));
                    assertThat((double) harmonics[2 + 2 * steering.baseline(from, to)])
                            .isCloseTo(Math.sin(radians), within(1e-5));
                }
            }
        }
    }
}
