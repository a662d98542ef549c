package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * A complex matrix over tones, as kernel rows. Its columns run backward, so that the entries of one diagonal, which belong
 * to one difference of tones, line up when each row is shifted by its own number.
 */
final class ToneMatrix {
    final float[][] rows;

    ToneMatrix(int tones) {
        rows = new float[tones][2 * width(tones)];
    }

    /** Rows are padded with zeros to whole vectors. */
    static int width(int tones) {
        return (tones + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    }

    void set(int row, int column, double re, double im) {
        rows[row][rows.length - 1 - column] = (float) re;
        rows[row][rows[row].length / 2 + rows.length - 1 - column] = (float) im;
    }

    float re(int row, int column) {
        return rows[row][rows.length - 1 - column];
    }

    float im(int row, int column) {
        return rows[row][rows[row].length / 2 + rows.length - 1 - column];
    }

    void clear() {
        for (float[] row : rows) {
            Arrays.fill(row, 0);
        }
    }

    /** lags[row − column + tones − 1] += this · other, entry by entry. */
    void addDiagonals(Kernels kernels, ToneMatrix other, float[] lags) {
        for (int row = 0; row < rows.length; row++) {
            kernels.addProduct(lags, row, rows[row], other.rows[row]);
        }
    }
}
