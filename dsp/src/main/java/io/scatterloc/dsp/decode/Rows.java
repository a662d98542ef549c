package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;

/** Copies between complex rows of different lengths, whose imaginary parts start at different places. */
final class Rows {
    private Rows() {}

    static void copy(float[] row, int from, float[] out, int at, int count) {
        System.arraycopy(row, from, out, at, count);
        System.arraycopy(row, row.length / 2 + from, out, out.length / 2 + at, count);
    }

    /** Rounds a count up to whole vectors. A kernel's tail costs more than a vector of values that nobody reads. */
    static int wholeVectors(int count) {
        return (count + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    }

    /** Rounds an index down likewise. */
    static int vectorStart(int index) {
        return index - index % Kernels.LANES;
    }
}
