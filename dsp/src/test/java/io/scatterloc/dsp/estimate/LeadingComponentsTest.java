package io.scatterloc.dsp.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeadingComponentsTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.3})
    void subspaceIterationFindsTheEigenvaluesOfThreeFadingPaths(double noise) {
        Random random = new Random(1);
        List<double[]> samples = new ArrayList<>();
        for (int k = 0; k < 60; k++) {
            double[] x = random.doubles(80).map(u -> noise * (u - 0.5)).toArray();
            for (int path = 1; path <= 3; path++) {
                double phase = 2 * Math.PI * random.nextDouble();
                for (int n = 0; n < 40; n++) {
                    x[n] += Math.cos(phase + 0.4 * path * n) / path;
                    x[40 + n] += Math.sin(phase + 0.4 * path * n) / path;
                }
            }
            samples.add(x);
        }
        SampleCovariance all = new SampleCovariance(samples);
        SampleCovariance leading = SampleCovariance.leading(samples, 6);
        for (int i = 0; i < 3; i++) {
            assertThat(leading.value(i)).isCloseTo(all.value(i), withinPercentage(0.01));
        }
    }
}
