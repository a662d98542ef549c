package io.scatterloc.simulator;

/**
 * One row of one band, at index sample · elements + element. Each loop uses one index for all of its arrays, which is
 * what lets the JIT compiler vectorise it.
 */
final class Row {
    final float[] re;
    final float[] im;
    private final int elements;

    Row(RowGrid grid) {
        elements = grid.elements();
        re = new float[grid.samples() * elements];
        im = new float[re.length];
    }

    /** Adds a complex multiple of another row over the samples [from, to). */
    void add(Row other, double byRe, double byIm, int from, int to) {
        addTwo(re, other.re, (float) byRe, other.im, (float) -byIm, from * elements, to * elements);
        addTwo(im, other.re, (float) byIm, other.im, (float) byRe, from * elements, to * elements);
    }

    /** Becomes the point that lies a share of the way from one row to another. */
    void blend(Row first, Row second, float share) {
        blend(re, first.re, second.re, share);
        blend(im, first.im, second.im, share);
    }

    private static void blend(float[] out, float[] first, float[] second, float share) {
        for (int i = 0; i < out.length; i++) {
            out[i] = first[i] + share * (second[i] - first[i]);
        }
    }

    private static void addTwo(float[] sum, float[] x, float xGain, float[] y, float yGain, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += xGain * x[i] + yGain * y[i];
        }
    }
}
