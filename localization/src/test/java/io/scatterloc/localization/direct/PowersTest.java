package io.scatterloc.localization.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class PowersTest {
    @Test
    void powersMatchTheLibrarysOverManyOctaves() {
        double[] bases = new Random(1).doubles(5000, -60, 60).map(Math::exp).toArray();
        for (double exponent : new double[] {-8, -3.2, -0.05, 1}) {
            double[] powers = bases.clone();
            Powers.raise(powers, powers.length, exponent);
            for (int i = 0; i < bases.length; i++) {
                assertThat(powers[i] / Math.pow(bases[i], exponent))
                        .isCloseTo(1, within(1e-8 * Math.max(1, Math.abs(exponent))));
            }
        }
    }

    @Test
    void valuesBeyondTheTablesDoNotWrapRound() {
        double[] values = {Double.POSITIVE_INFINITY, 1e300, 0, 1e-300, Double.NaN};
        Powers.raise(values, values.length, -3);
        assertThat(values).startsWith(0, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        assertThat(values[4]).isNaN();
    }
}
