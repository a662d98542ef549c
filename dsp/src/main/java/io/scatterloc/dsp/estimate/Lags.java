package io.scatterloc.dsp.estimate;

import java.util.Arrays;
import java.util.List;

/**
 * The sums along a Hermitian matrix's diagonals, c[l] = Σ R[i + l][i]. They are all that a spectrum needs of it: for
 * the steering vector v[i] = exp(jiφ), vᴴRv = c[0] + 2 Re Σ c[l] exp(−jlφ).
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

    /** Sets these to the lags of xxᴴ of a short row. */
    void setOuterProduct(float[] x) {
        for (int lag = 0; lag < size; lag++) {
            float re = 0;
            float im = 0;
            for (int i = lag; i < size; i++) {
                re += x[i] * x[i - lag] + x[size + i] * x[size + i - lag];
                im += x[size + i] * x[i - lag] - x[i] * x[size + i - lag];
            }
            row[lag] = re;
            row[size + lag] = im;
        }
    }

    /** Sets these to the lags of Σ xxᴴ. */
    void setSum(List<double[]> vectors) {
        double[] sum = new double[row.length];
        vectors.forEach(x -> Responses.addLags(x, sum));
        for (int i = 0; i < row.length; i++) {
            row[i] = (float) sum[i];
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
