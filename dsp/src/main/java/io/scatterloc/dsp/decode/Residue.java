package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import java.util.Arrays;

/** What cancellation left on each comb during a packet: noise, other combs' leakage, and packets that were not read. */
final class Residue {
    /** The residue is measured on every so many frames of the stream. Packets that overlap share those measurements. */
    private static final int STEP = 4;

    /**
     * A group of g tones raises a residue that is smooth across them g times over its power in one tone. Such a residue
     * resembles a path, so it deserves more weight than noise. But the estimators spend the noise power on every tone,
     * and with hundreds of tones in a group a packet's own bit edges would outweigh it. The weight stops here.
     */
    private static final double MOST_GAIN = 12;

    private final FramePlan plan;
    private final FrameHistory history;
    private final int combWidth;

    /** A ring of measured frames: each one's number, its energy on each comb, and its probe's noise power. */
    private final long[] measured;

    private final float[][] energies;
    private final float[] probes;
    private final double[] sums;
    private double probed;
    private int frames;

    Residue(FramePlan plan, FrameHistory history) {
        this.plan = plan;
        this.history = history;
        combWidth = plan.groupWidth() / plan.transmitters();
        measured = new long[2 * Integer.highestOneBit(Timing.of(plan).window() / STEP + 1)];
        energies = new float[measured.length][plan.transmitters()];
        probes = new float[measured.length];
        sums = new double[plan.transmitters()];
    }

    /** Follows any change of the history's groups. */
    void forget() {
        Arrays.fill(measured, -1);
    }

    void measure(Packet packet) {
        Arrays.fill(sums, 0);
        probed = 0;
        frames = 0;
        for (int t = Math.floorMod(-packet.first, STEP); t < packet.length; t += STEP) {
            if (packet.gains[t] > 0) {
                int slot = slotOf(packet.first + t);
                for (int tx = 0; tx < sums.length; tx++) {
                    sums[tx] += energies[slot][tx];
                }
                probed += probes[slot] * packet.gains[t] * packet.gains[t];
                frames++;
            }
        }
    }

    private int slotOf(long frame) {
        int slot = (int) (frame / STEP) & (measured.length - 1);
        if (measured[slot] != frame) {
            measured[slot] = frame;
            float[] groups = history.groups(frame);
            for (int tx = 0; tx < sums.length; tx++) {
                energies[slot][tx] = plan.kernels().energy(groups, tx * combWidth, (tx + 1) * combWidth);
            }
            probes[slot] = history.stride(frame)
                    .noisePower((int) (frame % plan.sampling().framesPerStride()));
        }
        return slot;
    }

    /** Returns the power in one value of one frame, during the packet that was last measured. */
    double power(int tx) {
        double residue = sums[tx] / (Math.max(1, frames) * combWidth);
        // The probe sees only the part that is white across the tones, which a group does not raise.
        double smooth = Math.max(0, residue - probed / Math.max(1, frames));
        double groupTones = (double) plan.toneWidth() / plan.groupWidth();
        return Math.max(history.noiseFloor(), residue - smooth * Math.max(0, 1 - MOST_GAIN / groupTones));
    }
}
