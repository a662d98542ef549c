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
    private final int tones;

    /** For each lag e, cos(e θ) at every trial's phase step θ; and after those, sin(e θ). */
    private final float[] table;

    private final float[] lags;
    private final float[] weights;
    private final float[] values;

    /** Where the lag −e lies in {@link #lags}. */
    private final int[] negatives;

    private boolean hermitian;

    DelayScan(int tones, int mostTrials) {
        this.tones = tones;
        int width = (mostTrials + Kernels.SERIES_TILE - 1) / Kernels.SERIES_TILE * Kernels.SERIES_TILE;
        lags = ToneMatrix.newLags(tones);
        weights = new float[4 * tones];
        values = new float[2 * width];
        negatives = new int[tones];
        Arrays.setAll(negatives, lag -> ToneMatrix.lagIndex(tones, -lag));
        table = new float[2 * tones * width];
        for (int lag = 0; lag < tones; lag++) {
            for (int trial = 0; trial < mostTrials; trial++) {
                double phase = 2 * Math.PI * lag * trial / (tones * STEPS_PER_CELL);
                table[lag * width + trial] = (float) Math.cos(phase);
                table[(tones + lag) * width + trial] = (float) Math.sin(phase);
            }
        }
    }

    void clear() {
        Arrays.fill(lags, 0);
    }

    /** Adds the form Σ weights[n][n′] · products[n][n′]. Either all the products of a scan are Hermitian, or none. */
    void add(ToneMatrix weights, ToneMatrix products) {
        hermitian = products.isHermitian();
        products.addDiagonals(kernels, weights, lags);
    }

    void scale(float factor) {
        kernels.scale(lags, factor);
    }

    /** With S the sums of the diagonals, the form is S₀ + Σ (Sₑ + S₋ₑ) cos(e θ) + j (Sₑ − S₋ₑ) sin(e θ). */
    void evaluate(int trials) {
        int half = lags.length / 2;
        weights[0] = lags[0];
        weights[2 * tones] = lags[half];
        for (int lag = 1; lag < tones; lag++) {
            float belowRe = hermitian ? lags[lag] : lags[negatives[lag]];
            float belowIm = hermitian ? -lags[half + lag] : lags[half + negatives[lag]];
            weights[lag] = lags[lag] + belowRe;
            weights[tones + lag] = belowIm - lags[half + lag];
            weights[2 * tones + lag] = lags[half + lag] + belowIm;
            weights[3 * tones + lag] = lags[lag] - belowRe;
        }
        kernels.evaluateSeries(weights, table, trials, values);
    }

    float re(int trial) {
        return values[trial];
    }

    float im(int trial) {
        return values[values.length / 2 + trial];
    }
}
