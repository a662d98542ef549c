package io.scatterloc.localization.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurement;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.NormalEquations;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class LikelihoodTest {
    private final Random random = new Random(1);

    @Test
    void itIsThePapersFormulaLessAConstant() {
        for (int i = 0; i < 200; i++) {
            Point tx = somewhere();
            Point rx = somewhere();
            Point p = somewhere();
            double azimuth = random.nextDouble(7);
            double polar = random.nextDouble(Math.PI);
            double inner = (Math.sin(polar) * Math.cos(azimuth) * (p.x() - rx.x())
                            + Math.sin(polar) * Math.sin(azimuth) * (p.y() - rx.y())
                            + Math.cos(polar) * (p.z() - rx.z()))
                    / p.distanceTo(rx);
            double printed = -Math.pow(20 - p.distanceTo(tx) - p.distanceTo(rx), 2) / (2 * 0.7 * 0.7) + 30 * inner;
            Measurements measurements = new Measurements(
                    List.of(new Range(tx, rx, 20)),
                    List.of(),
                    List.of(new Sighting(rx, OptionalDouble.of(azimuth), OptionalDouble.of(Math.PI / 2 - polar))));
            assertThat(new Likelihood(measurements, 0.7, 30).at(new double[] {p.x(), p.y(), p.z()}))
                    .isCloseTo(printed - 30, within(1e-9));
        }
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        for (int i = 0; i < 200; i++) {
            OptionalDouble azimuth = OptionalDouble.of(random.nextDouble(7));
            OptionalDouble elevation = OptionalDouble.of(random.nextDouble(-1.5, 1.5));
            Measurements measurements = new Measurements(
                    List.of(new Range(somewhere(), somewhere(), 20)),
                    List.of(new Cone(somewhere(), new Point(0.6, 0.8), 0.3, 2, AntennaArray.Facing.BOTH)),
                    List.of(
                            new Sighting(somewhere(), azimuth, elevation),
                            new Sighting(somewhere(), azimuth, OptionalDouble.empty()),
                            new Sighting(somewhere(), OptionalDouble.empty(), elevation)));
            Likelihood likelihood = new Likelihood(measurements, 0.7, 30);
            List<Measurement> functions = measurements.all();
            functions.add((at, slope) -> {
                likelihood.gradient(at, slope);
                return likelihood.at(at);
            });
            functions.forEach(this::checkGradient);
        }
    }

    @Test
    void aGaussNewtonStepIsThePseudoInversesSolution() {
        for (int size = 2; size < 6; size++) {
            SimpleMatrix a = new SimpleMatrix(9, size);
            SimpleMatrix b = new SimpleMatrix(9, 1);
            NormalEquations equations = new NormalEquations();
            equations.reset(size);
            for (int row = 0; row < 9; row++) {
                double[] values = random.doubles(size + 2L).toArray();
                double weight = values[size + 1];
                equations.add(values, values[size], weight);
                b.set(row, Math.sqrt(weight) * values[size]);
                for (int column = 0; column < size; column++) {
                    a.set(row, column, Math.sqrt(weight) * values[column]);
                }
            }
            double[] x = new double[size];
            assertThat(equations.solve(x)).isTrue();
            assertThat(x).containsExactly(a.pseudoInverse().mult(b).getDDRM().data, within(1e-9));
        }
    }

    private void checkGradient(Measurement function) {
        double[] p = random.doubles(3, -10, 10).toArray();
        double[] gradient = new double[3];
        function.residual(p, gradient);
        for (int axis = 0; axis < 3; axis++) {
            double[] near = p.clone();
            near[axis] = p[axis] + 1e-6;
            double above = function.residual(near, new double[3]);
            near[axis] = p[axis] - 1e-6;
            double below = function.residual(near, new double[3]);
            assertThat(gradient[axis]).isCloseTo((above - below) / 2e-6, within(1e-5));
        }
    }

    private Point somewhere() {
        return new Point(random.nextDouble(-10, 10), random.nextDouble(-10, 10), random.nextDouble(-10, 10));
    }
}
