package io.scatterloc.dsp.cfr;

import java.util.Arrays;

/**
 * A packet's channel responses, reduced to all that the coherent estimators read: for each band and transmitter, the mean
 * of the snapshots, their number and their noise. It is used again.
 */
public final class PacketMeans {
    /** The carrier's band, and then the tag's. */
    public static final int BANDS = 2;

    private final int transmitters;
    private final MeanResponse mean;
    private final float[][] rows;
    private final int[] counts;
    private final double[] noisePowers;

    public PacketMeans(int transmitters, int tones, int antennas) {
        this.transmitters = transmitters;
        mean = new MeanResponse(tones, antennas);
        rows = new float[BANDS * transmitters][2 * tones * antennas];
        counts = new int[rows.length];
        noisePowers = new double[rows.length];
    }

    /** A response that is empty, all zero or not finite gets a count of 0. */
    public void load(PacketCfr packet) {
        for (int i = 0; i < rows.length; i++) {
            if (mean.load(snapshots(packet, i))) {
                mean.copyTo(rows[i]);
                set(i, mean.count(), mean.noisePower());
            } else {
                Arrays.fill(rows[i], 0);
                set(i, 0, 0);
            }
        }
    }

    /** Replaces a packet's responses by these. */
    public void store(PacketCfr packet) {
        for (int i = 0; i < rows.length; i++) {
            Snapshots band = snapshots(packet, i);
            if (counts[i] > 0) {
                System.arraycopy(rows[i], 0, band.row(0), 0, rows[i].length);
                band.setPooled(counts[i], noisePowers[i]);
            } else {
                band.setCount(0);
            }
        }
    }

    /** How many responses there are. Their index is {@code band * transmitters + transmitter}. */
    public int size() {
        return rows.length;
    }

    /** Returns one mean response, laid out like a snapshot. It is not a copy. */
    public float[] row(int index) {
        return rows[index];
    }

    public int count(int index) {
        return counts[index];
    }

    /** The noise power in one value of one snapshot. */
    public double noisePower(int index) {
        return noisePowers[index];
    }

    public void set(int index, int count, double noisePower) {
        counts[index] = count;
        noisePowers[index] = noisePower;
    }

    private Snapshots snapshots(PacketCfr packet, int index) {
        return index < transmitters ? packet.carrier(index) : packet.backscatter(index - transmitters);
    }
}
