package io.scatterloc.dsp.estimate;

import io.scatterloc.model.site.Steering;

/**
 * Says which entries of a covariance over antennas add up to each of its {@link Lags}. Lag 0 is the diagonal, and the
 * others are the baselines of {@link Steering}: on an even line the diagonals below it, and otherwise each pair alone.
 */
final class Baselines {
    private final int[][] lags;
    private final int size;

    Baselines(Steering steering) {
        lags = new int[steering.elements()][steering.elements()];
        size = 1 + steering.baselines();
        for (int to = 0; to < lags.length; to++) {
            for (int from = 0; from < to; from++) {
                lags[to][from] = 1 + steering.baseline(from, to);
            }
        }
    }

    /** Returns those of an even line, which do not depend on its spacing. */
    static Baselines ofLine(int antennas) {
        return new Baselines(Aperture.steering(Aperture.line(antennas, 1), 1));
    }

    int antennas() {
        return lags.length;
    }

    /** The number of lags, with lag 0. */
    int size() {
        return size;
    }

    /** The lag to which x[to] · conj(x[from]) adds, for {@code from} up to {@code to}. */
    int lag(int from, int to) {
        return lags[to][from];
    }

    /** Adds the lags of xxᴴ. Both rows hold the real parts, and then the imaginary parts. */
    void addOuterProduct(double[] x, double[] sum) {
        int count = lags.length;
        for (int to = 0; to < count; to++) {
            for (int from = 0; from <= to; from++) {
                sum[lags[to][from]] += x[to] * x[from] + x[count + to] * x[count + from];
                sum[size + lags[to][from]] += x[count + to] * x[from] - x[to] * x[count + from];
            }
        }
    }
}
