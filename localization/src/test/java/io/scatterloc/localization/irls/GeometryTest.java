package io.scatterloc.localization.irls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometryTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"2,1,1,1", "2,3,1,0", "2,2,3,2", "2,0,2,2", "3,1,1,1", "3,4,1,0", "3,3,2,1"})
    void irlsAloneIsExactWithoutNoise(int dimensions, int transmitters, int receivers, int arrays) {
        PseudoLinearIrls irls = new PseudoLinearIrls(dimensions, 0, LocatorSettings.DEFAULT);
        for (int i = 0; i < 100; i++) {
            Point tag = somewhere(dimensions);
            List<Range> ranges = new ArrayList<>();
            List<Bearing> bearings = new ArrayList<>();
            for (int j = 0; j < receivers; j++) {
                Point rx = somewhere(dimensions);
                double r = tag.distanceTo(rx);
                for (int k = 0; k < transmitters; k++) {
                    Point tx = somewhere(dimensions);
                    ranges.add(new Range(tx, rx, tag.distanceTo(tx) + r));
                }
                if (j < arrays) {
                    bearings.add(new Bearing(
                            rx, new Point((tag.x() - rx.x()) / r, (tag.y() - rx.y()) / r, (tag.z() - rx.z()) / r)));
                }
            }
            double[] p = new double[3];
            assertThat(irls.solve(ranges, bearings, 1e-4, p)).isTrue();
            assertThat(new Point(p[0], p[1], p[2]).distanceTo(tag)).isLessThan(1e-3);
        }
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        for (int i = 0; i < 100; i++) {
            double axis = random.nextDouble(7);
            checkGradient(new Range(somewhere(3), somewhere(3), 20)::residual);
            checkGradient(
                    new Cone(somewhere(3), new Point(Math.cos(axis), Math.sin(axis)), 0.3, 2, Facing.BOTH)::residual);
        }
    }

    private void checkGradient(ToDoubleBiFunction<double[], double[]> residual) {
        double[] p = random.doubles(3, -10, 10).toArray();
        double[] gradient = new double[3];
        double here = residual.applyAsDouble(p, gradient);
        for (int axis = 0; axis < 3; axis++) {
            double[] nearby = p.clone();
            nearby[axis] += 1e-6;
            assertThat((residual.applyAsDouble(nearby, new double[3]) - here) / 1e-6)
                    .isCloseTo(gradient[axis], within(1e-5));
        }
    }

    private Point somewhere(int dimensions) {
        return new Point(
                random.nextDouble(-10, 10), random.nextDouble(-10, 10), dimensions == 3 ? random.nextDouble(10) : 0);
    }
}
