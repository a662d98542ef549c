package io.scatterloc.localization.direct;

/** Places that a {@link PacketLikelihood} weighs together, which is much faster than one at a time. */
public final class Places {
    final double[] x;
    final double[] y;
    final double[] z;
    final double[] misfit;
    int count;

    /** These two are scratch for the receiver whose turn it is. */
    final double[] onwardM;

    final double[] rangeM;
    private float[] harmonics = new float[0];

    public Places(int capacity) {
        x = new double[capacity];
        y = new double[capacity];
        z = new double[capacity];
        misfit = new double[capacity];
        onwardM = new double[capacity];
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

    /** Returns the {@linkplain PacketLikelihood#misfit misfit} that was found for the place with this index. */
    public double misfit(int index) {
        return misfit[index];
    }

    /** Returns scratch for so many harmonics of each place. */
    float[] harmonics(int terms) {
        harmonics = harmonics.length >= terms * x.length ? harmonics : new float[terms * x.length];
        return harmonics;
    }
}
