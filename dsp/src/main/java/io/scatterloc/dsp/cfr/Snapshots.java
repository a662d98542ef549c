package io.scatterloc.dsp.cfr;

import java.util.Objects;

/**
 * Repeated measurements of one channel frequency response (CFR), with the pilots removed. Each snapshot holds the real
 * parts and then the imaginary parts, {@link #width()} of each, at {@code tone * antennas + antenna}, tones ascending.
 */
public final class Snapshots {
    private final int tones;
    private final int antennas;
    private final float[][] rows;
    private int count;
    private int pooled;
    private double noisePower;

    public Snapshots(int capacity, int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        rows = new float[capacity][2 * tones * antennas];
    }

    public int tones() {
        return tones;
    }

    public int antennas() {
        return antennas;
    }

    /** Complex values in a snapshot, and so the offset of its imaginary parts. */
    public int width() {
        return tones * antennas;
    }

    public int capacity() {
        return rows.length;
    }

    public int count() {
        return count;
    }

    public void setCount(int count) {
        this.count = Objects.checkIndex(count, rows.length + 1);
        pooled = 0;
    }

    /** Makes the only row the mean of this many snapshots, each with this much noise in every value. */
    public void setPooled(int snapshots, double noisePower) {
        count = 1;
        pooled = snapshots;
        this.noisePower = noisePower;
    }

    /** Whether the only row is a mean, whose noise is known and need not be measured from the scatter. */
    public boolean isPooled() {
        return pooled > 0;
    }

    /** How many snapshots the rows stand for. */
    public int measurements() {
        return isPooled() ? pooled : count;
    }

    /** The noise power in one value of one snapshot. It is known only if the row is pooled. */
    public double noisePower() {
        return noisePower;
    }

    /** Every row, in use or not, for the kernels; not a copy. */
    public float[][] rows() {
        return rows;
    }

    /** The snapshot itself, not a copy. */
    public float[] row(int snapshot) {
        return rows[snapshot];
    }
}
