package io.scatterloc.dsp.decode;

/** Copies between complex rows of different lengths, whose imaginary parts start at different places. */
final class Rows {
    private Rows() {}

    static void copy(float[] row, int from, float[] out, int at, int count) {
        System.arraycopy(row, from, out, at, count);
        System.arraycopy(row, row.length / 2 + from, out, out.length / 2 + at, count);
    }
}
