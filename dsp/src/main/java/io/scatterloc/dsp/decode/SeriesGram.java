package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.dsp.linear.HermitianSolver;
import java.util.Arrays;

/**
 * The Gram matrix G = Yᴴ Y of a subspace's time series Y. With G = L Lᴴ, the series Y L⁻ᴴ are orthonormal over the
 * window, and all tags are equally strong in them. Between two calls of {@link #measure}, any thread may read it.
 */
final class SeriesGram {
    /** Single-precision sums leave errors of a few parts in 10⁷ in G, which this share of its diagonal outweighs. */
    private static final double ROUNDING_SHARE = 4e-6;

    private static final int ROWS_PER_TASK = 8;

    private final Kernels kernels;
    private final Subspace subspace;
    private final Crew crew;
    private final Crew.Work measureRows = this::measureRows;

    /** Each column of G, from the diagonal down. */
    private final float[][] columns;

    private final HermitianSolver factors;
    private final Scratch[] scratches;

    private static final class Scratch {
        final float[] row;
        final double[] re;
        final double[] im;

        Scratch(int capacity) {
            row = new float[2 * capacity];
            re = new double[capacity];
            im = new double[capacity];
        }
    }

    SeriesGram(Kernels kernels, Subspace subspace, Crew crew) {
        this.kernels = kernels;
        this.subspace = subspace;
        this.crew = crew;
        int capacity = subspace.capacity();
        columns = new float[capacity][2 * Rows.wholeVectors(capacity)];
        factors = new HermitianSolver(capacity);
        scratches = new Scratch[crew.members()];
        Arrays.setAll(scratches, member -> new Scratch(capacity));
    }

    int rank() {
        return subspace.rank();
    }

    /** Follows a change of the subspace's series. */
    void measure() {
        crew.share((rank() + ROWS_PER_TASK - 1) / ROWS_PER_TASK, measureRows);
        factors.clear();
        for (int i = 0; i < rank(); i++) {
            for (int j = 0; j <= i; j++) {
                factors.re[j] = columns[j][i];
                factors.im[j] = columns[j][columns[j].length / 2 + i];
            }
            factors.append(factors.re, factors.im);
        }
    }

    private void measureRows(int task, int member) {
        float[] row = scratches[member].row;
        // The longest rows come first, so that no member is left with a long task at the end.
        int last = rank() - 1 - task * ROWS_PER_TASK;
        for (int i = last; i >= 0 && i > last - ROWS_PER_TASK; i--) {
            kernels.project(subspace.series()[i], subspace.series(), 0, i + 1, row);
            row[i] += (float) (ROUNDING_SHARE * row[i]) + Float.MIN_NORMAL;
            for (int j = 0; j <= i; j++) {
                columns[j][i] = row[j];
                columns[j][columns[j].length / 2 + i] = row[row.length / 2 + j];
            }
        }
    }

    /** Returns a row that holds a column of G from its diagonal down to the rank. It is not a copy. */
    float[] column(int index) {
        return columns[index];
    }

    /** Writes one of the {@link #rank} orthonormal series, for the frames before {@code end}. */
    void whiten(int index, int member, float[] out, int end) {
        Scratch scratch = scratches[member];
        Arrays.fill(scratch.re, 0, index, 0);
        Arrays.fill(scratch.im, 0, index + 1, 0);
        scratch.re[index] = 1;
        factors.solveUpper(scratch.re, scratch.im, index + 1);
        for (int j = 0; j <= index; j++) {
            scratch.row[j] = (float) scratch.re[j];
            scratch.row[scratch.row.length / 2 + j] = (float) -scratch.im[j];
        }
        Arrays.fill(out, 0);
        kernels.combine(out, subspace.series(), scratch.row, 0, index + 1, 0, end);
    }
}
