package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.kernel.Kernels;

/** Equal steps round the circle of delays. A path at step g gives tone n the phase −2π · n · g / size. */
final class DelayGrid {
    private static final int FINE_BITS = 6;
    private static final int FINE_STEPS = 1 << FINE_BITS;

    private final Kernels kernels = Kernels.best();
    private final int size;
    private final int width;
    // A steering vector is the product of one from each table, which keeps both small enough for the cache.
    private final float[][] coarse;
    private final float[][] fine;

    DelayGrid(int size, int tones) {
        this.size = size;
        width = wholeVectors(tones);
        coarse = new float[(size >> FINE_BITS) + 1][];
        fine = new float[FINE_STEPS][];
        for (int i = 0; i < coarse.length; i++) {
            coarse[i] = phasors(0, (long) -i * FINE_STEPS, width);
        }
        for (int i = 0; i < fine.length; i++) {
            fine[i] = phasors(0, -i, width);
        }
    }

    /** The least length from {@code count} up that leaves the kernels no scalar tail. */
    static int wholeVectors(int count) {
        return (count + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    }

    int size() {
        return size;
    }

    /** A row over the tones, padded to whole vectors. */
    float[] newToneRow() {
        return new float[2 * width];
    }

    /** Writes f(τ), the response of a path at this delay, into a tone row. */
    void steer(int delay, float[] row) {
        int step = Math.floorMod(delay, size);
        System.arraycopy(coarse[step >> FINE_BITS], 0, row, 0, row.length);
        kernels.multiply(row, fine[step & (FINE_STEPS - 1)]);
    }

    /** A new row of exp(j2π · (first + i · step) / size). */
    float[] phasors(long first, long step, int count) {
        float[] row = new float[2 * count];
        for (int i = 0; i < count; i++) {
            double phase = 2 * Math.PI * Math.floorMod(first + i * step, size) / size;
            row[i] = (float) Math.cos(phase);
            row[count + i] = (float) Math.sin(phase);
        }
        return row;
    }
}
