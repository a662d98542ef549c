package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * A complex matrix over tones, stored by its diagonals. A diagonal belongs to one lag, which is the column less the row.
 * A <i>band</i> of {@link Kernels#LANES} neighbouring lags has one vector for each row that it crosses, so a sum along
 * the diagonals is a sum of whole vectors. The bands from lag 0 upward come first, and a Hermitian matrix has no others.
 */
final class ToneMatrix {
    private static final int LANES = Kernels.LANES;

    private final int tones;
    private final int upperBands;

    /** For each band, the vector after its last. */
    private final int[] ends;

    /** For each vector, its row and its first column, as indices into {@linkplain #newColumn padded columns}. */
    private final int[] rows;

    private final int[] columns;
    private final float[] values;

    ToneMatrix(int tones) {
        this(tones, false);
    }

    private ToneMatrix(int tones, boolean hermitian) {
        this.tones = tones;
        upperBands = (tones + LANES - 1) / LANES;
        ends = new int[upperBands + (hermitian ? 0 : (tones + LANES - 2) / LANES)];
        for (int band = 0, end = 0; band < ends.length; band++) {
            end += tones - Math.max(0, firstLag(band)) - firstRow(band);
            ends[band] = end;
        }
        rows = new int[ends[ends.length - 1]];
        columns = new int[rows.length];
        for (int band = 0, vector = 0; band < ends.length; band++) {
            for (int row = firstRow(band); vector < ends[band]; row++, vector++) {
                rows[vector] = LANES + row;
                columns[vector] = LANES + row + firstLag(band);
            }
        }
        values = new float[2 * LANES * rows.length];
    }

    static ToneMatrix hermitian(int tones) {
        return new ToneMatrix(tones, true);
    }

    /** Returns a row in which tone n lies at {@code LANES + n}. The zeros on both sides fill the bands' corners. */
    static float[] newColumn(int tones) {
        return new float[2 * (tones + 2 * LANES)];
    }

    /** Returns a row for {@link #addDiagonals}. */
    static float[] newLags(int tones) {
        return new float[4 * (tones + LANES)];
    }

    /** Returns where a lag lies in such a row. */
    static int lagIndex(int tones, int lag) {
        return lag >= 0 ? lag : ((tones + LANES - 1) / LANES + (-lag - 1) / LANES) * LANES + Math.floorMod(lag, LANES);
    }

    boolean isHermitian() {
        return ends.length == upperBands;
    }

    void set(int row, int column, double re, double im) {
        values[index(row, column)] = (float) re;
        values[values.length / 2 + index(row, column)] = (float) im;
    }

    float re(int row, int column) {
        return values[index(row, column)];
    }

    float im(int row, int column) {
        return values[values.length / 2 + index(row, column)];
    }

    void clear() {
        Arrays.fill(values, 0);
    }

    /** Adds conj(x[row]) · y[column] to each entry. */
    void addOuter(Kernels kernels, float[] x, float[] y) {
        kernels.addOuter(values, x, rows, y, columns);
    }

    /** Adds the sums of this · weights, entry by entry, along each of this matrix's diagonals. */
    void addDiagonals(Kernels kernels, ToneMatrix weights, float[] lags) {
        kernels.addRunProducts(lags, values, weights.values, ends);
    }

    private int firstLag(int band) {
        return LANES * (band < upperBands ? band : upperBands - 1 - band);
    }

    private int firstRow(int band) {
        return Math.max(0, -(firstLag(band) + LANES - 1));
    }

    private int index(int row, int column) {
        int at = lagIndex(tones, column - row);
        int band = at / LANES;
        return ((band == 0 ? 0 : ends[band - 1]) + row - firstRow(band)) * LANES + at % LANES;
    }
}
