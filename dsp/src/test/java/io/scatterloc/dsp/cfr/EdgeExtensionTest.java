package io.scatterloc.dsp.cfr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeExtensionTest {
    private static final int TONES = 41;
    private static final int ANTENNAS = 4;
    private static final int WIDTH = TONES * ANTENNAS;

    @ParameterizedTest
    @CsvSource({"7, 0", "0, 7", "4, 5"})
    void twoPathsRunOnOverTheLostTones(int lostBelow, int lostAbove) {
        Random random = new Random(1);
        float[] truth = new float[2 * WIDTH];
        boolean[] missing = new boolean[TONES];
        Snapshots band = new Snapshots(1, TONES, ANTENNAS);
        for (int i = 0; i < WIDTH; i++) {
            int n = i / ANTENNAS;
            double direct = 0.2 * n + 0.9 * (i % ANTENNAS);
            double echo = -0.3 * n - 2.0 * (i % ANTENNAS);
            truth[i] = (float) (Math.cos(direct) + 0.5 * Math.cos(echo));
            truth[WIDTH + i] = (float) (Math.sin(direct) + 0.5 * Math.sin(echo));
            missing[n] = n < lostBelow || n >= TONES - lostAbove;
            for (int at = i; at < truth.length && !missing[n]; at += WIDTH) {
                band.row(0)[at] = (float) (truth[at] + 0.01 * random.nextGaussian());
            }
        }
        band.setPooled(100, 0.02);
        new EdgeExtension(TONES, ANTENNAS).apply(band, missing);
        assertThat(band.row(0)).containsExactly(truth, within(0.06f));
    }
}
