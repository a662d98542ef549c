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
