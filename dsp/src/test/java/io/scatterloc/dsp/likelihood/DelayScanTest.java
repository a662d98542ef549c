package io.scatterloc.dsp.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher turns the vectors' bounds checks off, so the sizes at which a band or a tile ends are tried here. */
class DelayScanTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"2, 4", "7, 31", "8, 32", "9, 33", "16, 9", "41, 64", "127, 65", "128, 17"})
    void everyFormIsItsDoubleSumAtEachTrial(int tones, int trials) {
        ToneMatrix weights = new ToneMatrix(tones);
        weights.addOuter(Kernels.scalar(), column(tones));
        float[] x = column(tones);
        float[] y = column(tones);
        ToneMatrix products = new ToneMatrix(tones);
        products.addOuter(Kernels.best(), x);
        DelayScan scan = new DelayScan(tones, trials);

        scan.add(weights, x, y);
        check(scan, trials, tones, weights, x, y);
        scan.add(weights, x);
        check(scan, trials, tones, weights, x, x);
        scan.add(weights, products);
        check(scan, trials, tones, weights, x, x);
    }

    private static void check(DelayScan scan, int trials, int tones, ToneMatrix weights, float[] x, float[] y) {
        float[] values = new float[2 * trials];
        scan.evaluate(trials);
        scan.copyRe(trials, 1, values, 0, 2);
        scan.copyIm(trials, 1, values, 1, 2);
        scan.clear();
        int half = x.length / 2;
        for (int t = 0; t < trials; t++) {
            double turns = (double) t / (tones * DelayScan.STEPS_PER_CELL) - scan.middleTurns(trials);
            double sumRe = 0;
            double sumIm = 0;
            for (int n = 0; n < tones; n++) {
                for (int k = 0; k < tones; k++) {
                    double re = x[n] * y[k] + x[half + n] * y[half + k];
                    double im = x[n] * y[half + k] - x[half + n] * y[k];
                    double termRe = re * weights.re(n, k) - im * weights.im(n, k);
                    double termIm = re * weights.im(n, k) + im * weights.re(n, k);
                    double radians = 2 * Math.PI * turns * (k - n);
                    sumRe += termRe * Math.cos(radians) - termIm * Math.sin(radians);
                    sumIm += termRe * Math.sin(radians) + termIm * Math.cos(radians);
                }
            }
            assertThat((double) values[2 * t]).isCloseTo(sumRe, within(1e-4 * tones));
            assertThat((double) values[2 * t + 1]).isCloseTo(sumIm, within(1e-4 * tones));
        }
    }

    private float[] column(int tones) {
        float[] column = ToneMatrix.newColumn(tones);
        for (int n = 0; n < tones; n++) {
            column[n] = (float) random.nextGaussian();
            column[column.length / 2 + n] = (float) random.nextGaussian();
        }
        return column;
    }
}
