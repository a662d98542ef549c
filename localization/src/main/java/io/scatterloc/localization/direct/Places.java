package io.scatterloc.localization.direct;

/** Places that a {@link PacketLikelihood} weighs together, which is much faster than one at a time. */
public final class Places {
    final double[] x;
    final double[] y;
    final double[] z;
    final double[] misfit;
    int count;

    /** These are scratch for the receiver whose turn it is. */
    final double[] onwardM;

    final double[] rangeM;
    final int[] firsts;
    private float[] harmonics = new float[0];

    public Places(int capacity) {
        x = new double[capacity];
        y = new double[capacity];
        z = new double[capacity];
        misfit = new double[capacity];
        onwardM = new double[capacity];
        firsts = new int[capacity];
        rangeM = new double[capacity];
    }

    public void clear() {
        count = 0;
    }

    public void add(double atX, double atY, double atZ) {
        x[count] = atX;
        y[count] = atY;
        z[count++] = atZ;
    }

    /** Adds each place's {@linkplain PacketLikelihood#misfit misfit}, to a power, to its sum. This uses the misfits up. */
    public void addPowers(double exponent, double[] sums) {
        Powers.raise(misfit, count, exponent);
        for (int i = 0; i < count; i++) {
            sums[i] += misfit[i];
        }
    }

    /** Returns scratch for so many harmonics of each place. */
    float[] harmonics(int terms) {
        harmonics = harmonics.length >= terms * x.length ? harmonics : new float[terms * x.length];
        return harmonics;
    }
}
