package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Evaluates a quadratic form of a response at many trial delays. Delay turns the product of tones n and n′ by a phase that
 * depends on n − n′ alone, so the form is a trigonometric polynomial whose coefficients are sums along diagonals.
 */
final class DelayScan {
    /** Enough for a cubic between them to place even a noise-free peak to a thousandth of a cell. */
    static final int STEPS_PER_CELL = 16;

    private final Kernels kernels = Kernels.best();
    private final float[][] phasors;
    private final float[] lags;
    private final float[] values;

    /** Trial i lies i / (tones · {@link #STEPS_PER_CELL}) of the unambiguous delay after 0. */
    DelayScan(int tones, int mostTrials) {
        int width = ToneMatrix.width(tones - 1 + ToneMatrix.width(tones));
        lags = new float[2 * width];
        values = new float[2 * mostTrials];
        phasors = new float[mostTrials][2 * width];
        for (int trial = 0; trial < mostTrials; trial++) {
            for (int i = 0; i < 2 * tones - 1; i++) {
                double phase = 2 * Math.PI * (i - tones + 1) * trial / (tones * STEPS_PER_CELL);
                phasors[trial][i] = (float) Math.cos(phase);
                phasors[trial][width + i] = (float) Math.sin(phase);
            }
        }
    }

    void clear() {
        Arrays.fill(lags, 0);
    }

    /** Adds the form Σ weights[n][n′] · products[n][n′]. */
    void add(ToneMatrix weights, ToneMatrix products) {
        weights.addDiagonals(kernels, products, lags);
    }

    void scale(float factor) {
        kernels.scale(lags, factor);
    }

    void evaluate(int trials) {
        kernels.project(lags, phasors, 0, trials, values);
    }

    float re(int trial) {
        return values[trial];
    }

    float im(int trial) {
        return -values[values.length / 2 + trial];
    }
}
