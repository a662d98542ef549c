package io.scatterloc.localization.irls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ResidualsTest {
    private static final double METRES_PER_SINE = 15;

    private final Random random = new Random(1);

    @Test
    void sharedLegsGiveEachMeasurementsOwnResidualAndGradient() {
        Residuals shared = new Residuals();
        for (int trial = 0; trial < 200; trial++) {
            Measurements measurements = anyLayout();
            double[] p = random.doubles(3, -20, 20).toArray();
            double[] residuals = new double[measurements.count()];
            double[][] gradients = new double[residuals.length][3];
            shared.load(measurements, METRES_PER_SINE);
            shared.at(p, residuals, gradients);
            for (int i = 0; i < residuals.length; i++) {
                double scale = i < measurements.ranges().size() ? 1 : METRES_PER_SINE;
                double[] own = new double[3];
                assertThat(residuals[i])
                        .isCloseTo(scale * measurements.all().get(i).residual(p, own), within(1e-9));
                assertThat(gradients[i])
                        .containsExactly(new double[] {scale * own[0], scale * own[1], scale * own[2]}, within(1e-9));
            }
        }
    }

    private Measurements anyLayout() {
        List<Point> transmitters =
                Stream.generate(this::somewhere).limit(random.nextInt(1, 5)).toList();
        List<Range> ranges = new ArrayList<>();
        List<Cone> cones = new ArrayList<>();
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            Point receiver = somewhere();
            for (Point transmitter : transmitters) {
                ranges.add(new Range(transmitter, receiver, random.nextDouble(1, 60)));
                cones.add(new Cone(receiver, new Point(0.6, 0.8), random.nextDouble(-1, 1), 2, Facing.BOTH));
            }
        }
        return new Measurements(
                ranges, cones, List.of(new Sighting(somewhere(), OptionalDouble.of(1), OptionalDouble.of(0.2))));
    }

    private Point somewhere() {
        return new Point(random.nextDouble(-20, 20), random.nextDouble(-20, 20), random.nextDouble(0, 5));
    }
}
