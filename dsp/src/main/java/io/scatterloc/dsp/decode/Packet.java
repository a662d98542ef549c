package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;

/** A decoded packet, kept for as long as it can overlap one still to be found. It is used again afterwards. */
final class Packet {
    final byte[] bits;

    /** A row: what the tag multiplies its signature by in each frame from {@link #first}, with the frames' gains. */
    final float[] waveform;

    final float[] gains;

    /** A row: Σ conj(waveform) · gain · tones over the packet, less what packets already forgotten put into it. */
    final float[] correlation;

    /** A row: the least-squares signature in the tones. */
    final float[] signature;

    long first;
    int length;

    /** The packet starts this far into its first frame. */
    double offset;

    double bitFrames;
    boolean reported;

    /** Whether {@link #signature} is up to date. */
    boolean fitted;

    Packet(FramePlan plan, Timing timing) {
        bits = new byte[timing.layout().bits()];
        gains = new float[timing.packetFrames() + 2];
        waveform = new float[2 * gains.length];
        correlation = new float[2 * plan.toneWidth()];
        signature = new float[correlation.length];
    }

    double start() {
        return first + offset;
    }

    long end() {
        return first + length;
    }

    boolean overlaps(Packet other) {
        return start() < other.start() + bits.length * other.bitFrames
                && other.start() < start() + bits.length * bitFrames;
    }

    /** The waveform's real part at an index from {@link #first}. */
    float re(int index) {
        return waveform[index];
    }

    float im(int index) {
        return waveform[gains.length + index];
    }
}
