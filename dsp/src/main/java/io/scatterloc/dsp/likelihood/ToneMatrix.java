package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * A Hermitian matrix over tones, stored by its diagonals as a {@linkplain Kernels#addOuter banded matrix}. A diagonal
 * belongs to one lag, which is the column less the row. A sum along the diagonals is then a sum of whole vectors.
 */
final class ToneMatrix {
    private static final int LANES = Kernels.LANES;

    private final int tones;
    private final float[] values;

    ToneMatrix(int tones) {
        this.tones = tones;
        values = new float[2 * bandStart((tones + LANES - 1) / LANES)];
    }

    /** Returns a row for a value at each tone or lag. The zeros after the last one fill the bands' corners. */
    static float[] newColumn(int tones) {
        return new float[2 * (tones + LANES)];
    }

    /** Sets an entry on or above the diagonal. */
    void set(int row, int column, double re, double im) {
        values[index(row, column)] = (float) re;
        values[values.length / 2 + index(row, column)] = (float) im;
    }

    float re(int row, int column) {
        return values[index(Math.min(row, column), Math.max(row, column))];
    }

    float im(int row, int column) {
        return row <= column
                ? values[values.length / 2 + index(row, column)]
                : -values[values.length / 2 + index(column, row)];
    }

    void clear() {
        Arrays.fill(values, 0);
    }

    /** Adds conj(x[row]) · x[column] to each entry. */
    void addOuter(Kernels kernels, float[] x) {
        kernels.addOuter(values, x, x, tones);
    }

    /** Adds the sums of this · products, entry by entry, along each diagonal from the main one upward. */
    void addDiagonals(Kernels kernels, ToneMatrix products, float[] lags) {
        kernels.addDiagonals(lags, values, products.values, tones);
    }

    /** Does the same for the products conj(x[row]) · y[column]. */
    void addDiagonals(Kernels kernels, float[] x, float[] y, float[] lags) {
        kernels.addDiagonalForms(lags, values, x, y, tones);
    }

    private int bandStart(int band) {
        return LANES * (band * tones - LANES * band * (band - 1) / 2);
    }

    private int index(int row, int column) {
        return bandStart((column - row) / LANES) + row * LANES + (column - row) % LANES;
    }
}
