package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Evaluates a quadratic form of a response at many trial delays. Delay turns the product of tones n and n′ by a phase that
 * depends on n − n′ alone, so the form is a trigonometric polynomial whose coefficients are sums along diagonals. The
 * trials lie in pairs on both sides of delay 0, and a pair shares its sums.
 */
final class DelayScan {
    /** Enough for a cubic between them to place even a noise-free peak to a thousandth of a cell. */
    static final int STEPS_PER_CELL = 16;

    private static final int TILE = Kernels.SERIES_TILE;

    private final Kernels kernels = Kernels.best();
    private final int tones;

    /** For each lag e, cos(e θ) and sin(e θ) at every later trial's phase step θ. */
    private final float[] table;

    /** The sums Sₑ along the diagonals, and the conjugates of S₋ₑ. */
    private final float[] above;

    private final float[] below;
    private final float[] even;
    private final float[] odd;
    private final float[] later;
    private final float[] earlier;
    private boolean hermitian;
    private int pairs;

    DelayScan(int tones, int mostTrials) {
        this.tones = tones;
        int width = (pairs(mostTrials) + TILE - 1) / TILE * TILE;
        above = ToneMatrix.newColumn(tones);
        below = ToneMatrix.newColumn(tones);
        even = new float[2 * tones];
        odd = new float[2 * tones];
        later = new float[2 * width];
        earlier = new float[2 * width];
        table = new float[2 * tones * width];
        for (int lag = 0; lag < tones; lag++) {
            for (int pair = 0; pair < width; pair++) {
                double phase = 2 * Math.PI * lag * (pair + 0.5) / (tones * STEPS_PER_CELL);
                int at = 2 * TILE * (pair / TILE * tones + lag) + pair % TILE;
                table[at] = (float) Math.cos(phase);
                table[at + TILE] = (float) Math.sin(phase);
            }
        }
    }

    /** Returns how long after the first of so many trials delay 0 lies, in turns of the unambiguous delay. */
    double middleTurns(int trials) {
        return (pairs(trials) - 0.5) / (tones * STEPS_PER_CELL);
    }

    private static int pairs(int trials) {
        return (trials + 1) / 2;
    }

    void clear() {
        Arrays.fill(above, 0);
        Arrays.fill(below, 0);
    }

    /** Adds the form Σ weights[n][n′] · products[n][n′]. Either all the forms of a scan are real, like this, or none. */
    void add(ToneMatrix weights, ToneMatrix products) {
        hermitian = true;
        weights.addDiagonals(kernels, products, above);
    }

    /** Adds the real form xᴴ · weights · x. */
    void add(ToneMatrix weights, float[] x) {
        hermitian = true;
        weights.addDiagonals(kernels, x, x, above);
    }

    /** Adds the complex form xᴴ · weights · y. */
    void add(ToneMatrix weights, float[] x, float[] y) {
        hermitian = false;
        weights.addDiagonals(kernels, x, y, above);
        weights.addDiagonals(kernels, y, x, below);
    }

    /** The form is S₀ + Σ (Sₑ + S₋ₑ) cos(e θ) + j (Sₑ − S₋ₑ) sin(e θ). */
    void evaluate(int trials) {
        float[] mirror = hermitian ? above : below;
        int half = above.length / 2;
        even[0] = above[0];
        even[tones] = above[half];
        for (int lag = 1; lag < tones; lag++) {
            even[lag] = above[lag] + mirror[lag];
            odd[tones + lag] = above[lag] - mirror[lag];
            even[tones + lag] = above[half + lag] - mirror[half + lag];
            odd[lag] = -above[half + lag] - mirror[half + lag];
        }
        pairs = pairs(trials);
        kernels.evaluateSeries(even, odd, table, pairs, later, earlier);
    }

    /** Writes the real parts of so many trials' values, times a factor, at every {@code step}th place from {@code at} on. */
    void copyRe(int trials, float factor, float[] out, int at, int step) {
        copy(0, trials, factor, out, at, step);
    }

    void copyIm(int trials, float factor, float[] out, int at, int step) {
        copy(later.length / 2, trials, factor, out, at, step);
    }

    private void copy(int part, int trials, float factor, float[] out, int first, int step) {
        int at = first;
        for (int i = part + pairs - 1; i >= part; i--, at += step) {
            out[at] = factor * earlier[i];
        }
        for (int i = part; i < part + trials - pairs; i++, at += step) {
            out[at] = factor * later[i];
        }
    }
}
