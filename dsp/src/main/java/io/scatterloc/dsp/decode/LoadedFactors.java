package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;

/**
 * The Cholesky factor L of a {@link SeriesGram} plus a multiple of the identity. Every reading needs its own, so it is
 * worked out by the kernels, in single precision. The loading keeps the matrix well enough conditioned for that.
 */
final class LoadedFactors {
    /** A pivot is never taken as less than this share of its entry, which is all that rounding leaves of it. */
    private static final float LEAST_PIVOT_SHARE = 1e-6f;

    private final Kernels kernels;
    private final int half;

    /** The columns of L below the diagonal, with zeros in the rest of their vectors; and the diagonal's reciprocals. */
    private final float[][] columns;

    private final float[] reciprocals;
    private final float[] weights;
    private int rank;

    LoadedFactors(Kernels kernels, int capacity) {
        this.kernels = kernels;
        half = Rows.wholeVectors(capacity);
        columns = new float[capacity][2 * half];
        reciprocals = new float[capacity];
        weights = newRow();
    }

    float[] newRow() {
        return new float[2 * half];
    }

    /** Column j of L is that of the matrix, less Σ conj(L[j][k]) times each column k before it, over its pivot's root. */
    void factor(SeriesGram gram, float loading) {
        rank = gram.rank();
        int end = Rows.wholeVectors(rank);
        for (int j = 0; j < rank; j++) {
            float[] column = columns[j];
            System.arraycopy(gram.column(j), 0, column, 0, column.length);
            float entry = column[j] + loading;
            for (int k = 0; k < j; k++) {
                weights[k] = -columns[k][j];
                weights[half + k] = -columns[k][half + j];
            }
            int start = Rows.vectorStart(j);
            kernels.combine(column, columns, weights, 0, j, start, end);
            reciprocals[j] = 1 / (float) Math.sqrt(Math.max(column[j] + loading, LEAST_PIVOT_SHARE * entry));
            for (int i = start; i < end; i++) {
                float factor = i > j && i < rank ? reciprocals[j] : 0;
                column[i] *= factor;
                column[half + i] *= factor;
            }
        }
    }

    /** Solves L Lᴴ x = b in place, in a {@linkplain #newRow row} that is zero beyond the rank. */
    void solve(float[] values) {
        int end = Rows.wholeVectors(rank);
        for (int j = 0; j < rank; j++) {
            values[j] *= reciprocals[j];
            values[half + j] *= reciprocals[j];
            kernels.addScaled(values, columns[j], Rows.vectorStart(j), end, -values[j], -values[half + j]);
        }
        for (int j = rank - 1; j >= 0; j--) {
            kernels.dot(columns[j], values, Rows.vectorStart(j), end, weights, 0);
            values[j] = (values[j] - weights[0]) * reciprocals[j];
            values[half + j] = (values[half + j] - weights[half]) * reciprocals[j];
        }
    }
}
