package io.scatterloc.model.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PilotsTest {
    @Test
    void followsTheFormulaForOddAndEvenLengths() {
        // Root 1, tone 1: exp(−jπ · 2/5) for five tones, and exp(−jπ/4) for four.
        assertThat(pilots(5, 1).re(1)).isCloseTo(0.309017, within(1e-6));
        assertThat(pilots(5, 1).im(1)).isCloseTo(-0.951057, within(1e-6));
        assertThat(pilots(4, 1).re(1)).isCloseTo(0.707107, within(1e-6));
        assertThat(pilots(4, 1).im(1)).isCloseTo(-0.707107, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"41, 1", "41, 4", "64, 3", "1024, 999983"})
    void isOrthogonalToItsCyclicShifts(int tones, int root) {
        Pilots pilots = pilots(tones, root);
        for (int lag = 0; lag < tones; lag += 1 + tones / 64) {
            double re = 0;
            double im = 0;
            for (int n = 0; n < tones; n++) {
                int m = (n + lag) % tones;
                re += pilots.re(n) * pilots.re(m) + pilots.im(n) * pilots.im(m);
                im += pilots.im(n) * pilots.re(m) - pilots.re(n) * pilots.im(m);
            }
            assertThat(Math.hypot(re, im)).isCloseTo(lag == 0 ? tones : 0, within(1e-9));
        }
    }

    private static Pilots pilots(int tones, int root) {
        return new Pilots(new Waveform(897.5e6, tones, 960e3), new Transmitter("tx", new Point(0, 0), 0, root));
    }
}
