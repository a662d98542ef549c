package io.scatterloc.dsp.estimate;

import java.util.Arrays;
import java.util.List;

/**
 * The sums along a Hermitian matrix's diagonals, c[l] = Σ R[i + l][i]. They are all that a spectrum needs of it: for
 * the steering vector v[i] = exp(jiφ), vᴴRv = c[0] + 2 Re Σ c[l] exp(−jlφ). Over antennas, {@link Baselines} says which
 * entries make each sum.
 */
final class Lags {
    /** The real parts, then the imaginary parts. */
    final float[] row;

    private final int size;

    Lags(int size) {
        this.size = size;
        row = new float[2 * size];
    }

    void clear() {
        Arrays.fill(row, 0);
    }

    /** Sets these to the lags of xxᴴ of a row over the antennas. */
    void setOuterProduct(float[] x, Baselines baselines) {
        clear();
        int count = baselines.antennas();
        for (int to = 0; to < count; to++) {
            for (int from = 0; from <= to; from++) {
                int lag = baselines.lag(from, to);
                row[lag] += x[to] * x[from] + x[count + to] * x[count + from];
                row[size + lag] += x[count + to] * x[from] - x[to] * x[count + from];
            }
        }
    }

    /** Sets these to the lags of Σ xxᴴ over the tones. */
    void setSum(List<double[]> vectors) {
        double[] sum = new double[row.length];
        vectors.forEach(x -> Responses.addLags(x, sum));
        set(sum);
    }

    /** Sets these to the lags of Σ xxᴴ over the antennas. */
    void setSum(List<double[]> vectors, Baselines baselines) {
        double[] sum = new double[row.length];
        vectors.forEach(x -> baselines.addOuterProduct(x, sum));
        set(sum);
    }

    void set(double[] lags) {
        for (int i = 0; i < row.length; i++) {
            row[i] = (float) lags[i];
        }
    }

    /** An upper bound of vᴴRv over all φ. */
    double ceiling() {
        double sum = row[0];
        for (int lag = 1; lag < size; lag++) {
            sum += 2 * Math.sqrt(row[lag] * row[lag] + row[size + lag] * row[size + lag]);
        }
        return sum;
    }
}
