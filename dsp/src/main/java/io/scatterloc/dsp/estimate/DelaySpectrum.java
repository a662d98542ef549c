package io.scatterloc.dsp.estimate;

import java.util.Arrays;

/**
 * The MUSIC spectrum S(τ) = 1 / (fᴴ Eₙ Eₙᴴ f) over a window of the delay grid.
 *
 * <p>Only the denominator is kept, as the share of f(τ) outside the signal subspace. It is a trigonometric polynomial
 * whose even and odd parts about the window's centre give both halves of the window at once.
 */
final class DelaySpectrum {
    /** One path's highest sidelobe puts 0.05 of f(τ) in the signal subspace. A path must put in twice as much. */
    private static final double MOST_NOISE_SHARE = 0.9;

    private static final double LEAST_NOISE_SHARE = 1e-12;

    private final DelayGrid grid;
    private final double[][] cos;
    private final double[][] sin;
    private final double[] turnRe;
    private final double[] turnIm;
    private final double[] even;
    private final double[] odd;
    private final double[] noiseShare;
    private int first;
    private int last;
    private double least;

    /** @param widestWindow the largest {@code last - first} that will be asked for */
    DelaySpectrum(DelayGrid grid, int tones, int widestWindow) {
        this.grid = grid;
        int reach = widestWindow / 2 + 3;
        cos = new double[tones][reach];
        sin = new double[tones][reach];
        for (int lag = 0; lag < tones; lag++) {
            grid.phasors(lag, cos[lag], sin[lag]);
        }
        turnRe = new double[tones];
        turnIm = new double[tones];
        even = new double[reach];
        odd = new double[reach];
        noiseShare = new double[widestWindow + 3];
    }

    /** Evaluates the delays from {@code first} to {@code last}, and a neighbour beyond each end. */
    void evaluate(Lags projector, int first, int last) {
        this.first = first;
        this.last = last;
        int centre = first + (last - first) / 2;
        int reach = last - centre + 2;
        int tones = turnRe.length;
        grid.phasors(centre, turnRe, turnIm);
        Arrays.fill(even, 0, reach, 1 - projector.re[0] / tones);
        Arrays.fill(odd, 0, reach, 0);
        for (int lag = 1; lag < tones; lag++) {
            double re = projector.re[lag] * turnRe[lag] - projector.im[lag] * turnIm[lag];
            double im = projector.re[lag] * turnIm[lag] + projector.im[lag] * turnRe[lag];
            addScaled(even, -2 * re / tones, cos[lag], reach);
            addScaled(odd, 2 * im / tones, sin[lag], reach);
        }
        double lowest = 1;
        for (int delay = first - 1; delay <= last + 1; delay++) {
            int offset = delay - centre;
            double share = offset < 0 ? even[-offset] - odd[-offset] : even[offset] + odd[offset];
            noiseShare[delay - first + 1] = share;
            if (share < lowest && delay >= first && delay <= last) {
                lowest = share;
            }
        }
        least = Math.max(lowest, LEAST_NOISE_SHARE);
    }

    int first() {
        return first;
    }

    int last() {
        return last;
    }

    /** The share of f(τ)'s energy in the noise subspace: 1 / (tones · S(τ)). */
    double noiseShare(int delay) {
        return noiseShare[delay - first + 1];
    }

    /** Whether S(τ) is at least this fraction of the window's maximum, and more than a sidelobe. */
    boolean reaches(int delay, double fraction) {
        double share = noiseShare(delay);
        return share * fraction <= least && share < MOST_NOISE_SHARE;
    }

    /** Of two equal neighbours the earlier is the peak. */
    boolean isPeak(int delay) {
        return noiseShare(delay) < noiseShare(delay - 1) && noiseShare(delay) <= noiseShare(delay + 1);
    }

    private static void addScaled(double[] sum, double scale, double[] values, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] += scale * values[i];
        }
    }
}
