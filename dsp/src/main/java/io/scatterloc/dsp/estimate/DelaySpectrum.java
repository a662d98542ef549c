package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * The MUSIC spectrum S(τ) = 1 / (fᴴ Eₙ Eₙᴴ f) over a window of the delay grid.
 *
 * <p>Only the denominator is kept, as the share of f(τ) outside the signal subspace. It is a trigonometric polynomial,
 * so it is summed only at <i>knots</i>, a dozen or more to a resolution cell, and interpolated to about 10⁻⁶ where the
 * knots leave a question open.
 */
final class DelaySpectrum {
    /** One path's highest sidelobe puts 0.05 of f(τ) in the signal subspace. A path must put in twice as much. */
    private static final double MOST_NOISE_SHARE = 0.9;

    private static final double LEAST_NOISE_SHARE = 1e-12;
    /** This density of knots and this many Lagrange taps give the accuracy stated above. */
    private static final int KNOTS_PER_CELL = 12;

    private static final int TAPS = 8;

    /** Knots before the window's first delay: enough to interpolate its neighbour. */
    private static final int LEAD = TAPS / 2;

    private final Kernels kernels = Kernels.best();
    private final DelayGrid grid;
    private final int tones;
    private final int knotBits;
    private final int knotSteps;
    private final double slack;
    private final float[][] harmonics;
    private final float[][] lagrange;
    private final float[] weights;
    private final float[] knots;
    private int first;
    private int last;
    private double least;

    /** @param widestWindow the largest {@code last - first} that will be asked for */
    DelaySpectrum(DelayGrid grid, int tones, int widestWindow) {
        this.grid = grid;
        this.tones = tones;
        knotSteps = Math.max(1, Integer.highestOneBit(grid.size() / (tones * KNOTS_PER_CELL)));
        knotBits = Integer.numberOfTrailingZeros(knotSteps);
        // Bernstein: a polynomial of degree N within [0, 1] has |f″| ≤ N² / 2, so it leaves a chord by h² N² / 16 at
        // most.
        double knotRadians = 2 * Math.PI * (tones - 1) * knotSteps / grid.size();
        slack = knotRadians * knotRadians / 16;
        int count = DelayGrid.wholeVectors((widestWindow + 1) / knotSteps + TAPS + 1);
        harmonics = new float[tones][];
        for (int lag = 0; lag < tones; lag++) {
            harmonics[lag] = grid.phasors((long) lag * LEAD * knotSteps, (long) -lag * knotSteps, count);
        }
        lagrange = new float[knotSteps][];
        for (int step = 0; step < knotSteps; step++) {
            lagrange[step] = lagrangeTaps(LEAD - 1 + (double) step / knotSteps);
        }
        weights = grid.newToneRow();
        knots = new float[2 * count];
    }

    /** Makes the delays from {@code first} to {@code last} available, and a neighbour beyond each end. */
    void evaluate(Lags projector, int first, int last) {
        this.first = first;
        this.last = last;
        // weights[l] = −2 c[l] conj(f[l]) / tones, with f at the first delay
        grid.steer(first, weights);
        int half = weights.length / 2;
        float scale = -2f / tones;
        float[] lags = projector.row;
        for (int lag = 1; lag < tones; lag++) {
            float re = lags[lag] * weights[lag] + lags[tones + lag] * weights[half + lag];
            float im = lags[tones + lag] * weights[lag] - lags[lag] * weights[half + lag];
            weights[lag] = scale * re;
            weights[half + lag] = scale * im;
        }
        Arrays.fill(knots, 1 - lags[0] / tones);
        kernels.combine(knots, harmonics, weights, 1, tones);
        least = Math.max(lowest(), LEAST_NOISE_SHARE);
    }

    int first() {
        return first;
    }

    int last() {
        return last;
    }

    /** The share of f(τ)'s energy in the noise subspace: 1 / (tones · S(τ)). */
    double noiseShare(int delay) {
        float[] taps = lagrange[(delay - first) & (knotSteps - 1)];
        int from = knotBefore(delay) - (LEAD - 1);
        float sum = 0;
        for (int k = 0; k < TAPS; k++) {
            sum += taps[k] * knots[from + k];
        }
        return sum;
    }

    /** Whether S(τ) is at least this fraction of the window's maximum, and more than a sidelobe. */
    boolean reaches(int delay, double fraction) {
        return noiseShare(delay) <= limit(fraction);
    }

    /** The first delay from {@code from} on at which {@link #reaches} is as wanted, or else {@code last + 1}. */
    int next(int from, double fraction, boolean wanted) {
        double limit = limit(fraction);
        int delay = from;
        while (delay <= last) {
            int knot = knotBefore(delay);
            int end = Math.min(last + 1, delayOf(knot + 1));
            boolean possible = wanted
                    ? knots[knot] - slack <= limit || knots[knot + 1] - slack <= limit
                    : knots[knot] + slack > limit || knots[knot + 1] + slack > limit;
            for (; possible && delay < end; delay++) {
                if ((noiseShare(delay) <= limit) == wanted) {
                    return delay;
                }
            }
            delay = end;
        }
        return last + 1;
    }

    /** Of two equal neighbours the earlier is the peak. */
    boolean isPeak(int delay) {
        double share = noiseShare(delay);
        return share < noiseShare(delay - 1) && share <= noiseShare(delay + 1);
    }

    private double limit(double fraction) {
        return Math.min(least / fraction, MOST_NOISE_SHARE);
    }

    private double lowest() {
        int lastKnot = knotBefore(last);
        double lowest = 1;
        for (int knot = LEAD; knot <= lastKnot; knot++) {
            if (knots[knot] < lowest) {
                lowest = knots[knot];
            }
        }
        for (int knot = LEAD; knot <= lastKnot; knot++) {
            if (knots[knot] - slack < lowest || knots[knot + 1] - slack < lowest) {
                int end = Math.min(last + 1, delayOf(knot + 1));
                for (int delay = delayOf(knot) + 1; delay < end; delay++) {
                    lowest = Math.min(lowest, noiseShare(delay));
                }
            }
        }
        return lowest;
    }

    private int knotBefore(int delay) {
        return LEAD + ((delay - first) >> knotBits);
    }

    private int delayOf(int knot) {
        return first + (knot - LEAD) * knotSteps;
    }

    /** The weights of knots 0 … TAPS − 1 in the polynomial through them, at {@code x}. */
    private static float[] lagrangeTaps(double x) {
        float[] taps = new float[TAPS];
        for (int k = 0; k < TAPS; k++) {
            double weight = 1;
            for (int other = 0; other < TAPS; other++) {
                weight *= other == k ? 1 : (x - other) / (k - other);
            }
            taps[k] = (float) weight;
        }
        return taps;
    }
}
