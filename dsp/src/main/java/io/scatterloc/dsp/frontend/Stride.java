package io.scatterloc.dsp.frontend;

/**
 * A few consecutive frames of the backscatter band, with the one measurement of the carrier that they share. Clocks and
 * the pilots' phases are removed from both, and values are in LSB of one tone's amplitude. Unequal pilots keep their
 * amplitudes, so all tones have the same noise. Arrays are handed out, not copied.
 */
public final class Stride {
    final float[][] tones;
    final float[][] groups;
    final float[] groupEnergy;
    final float[] noisePower;
    final float[][] carrier;
    final boolean[] masked;

    /** For each tone, the factor that removes pilot and clock from the first frame; and its step from frame to frame. */
    final float[] rotors;

    final float[] rotorSteps;
    long firstSample;
    long epochNanos;
    int frames;
    int lockedBits;
    boolean anyMasked;
    boolean tapered;

    /** Whether the backscatter channels are weak enough to fold in 16 bits. */
    boolean quiet;

    public Stride(FramePlan plan) {
        int capacity = plan.sampling().framesPerStride();
        tones = new float[capacity][2 * plan.toneWidth()];
        groups = new float[capacity][2 * plan.groupWidth()];
        groupEnergy = new float[capacity];
        noisePower = new float[capacity];
        carrier = new float[plan.transmitters()][2 * plan.tones() * plan.antennas()];
        masked = new boolean[plan.transmitters() * plan.tones()];
        rotors = new float[2 * masked.length];
        rotorSteps = new float[2 * masked.length];
    }

    public long firstSample() {
        return firstSample;
    }

    public long epochNanos() {
        return epochNanos;
    }

    /** Fewer than the plan's only before a gap or the end. */
    public int frames() {
        return frames;
    }

    /** A row of {@link FramePlan#toneWidth()} values; zero for masked tones and for transmitters that are not locked. */
    public float[] tones(int frame) {
        return tones[frame];
    }

    /** A row of {@link FramePlan#groupWidth()} values. */
    public float[] groups(int frame) {
        return groups[frame];
    }

    /** The energy of {@link #groups} as it left the front end. */
    public float groupEnergy(int frame) {
        return groupEnergy[frame];
    }

    /** A rough measure of the noise in one value of this frame, nearly blind to tags; 0 if there is none. */
    public float noisePower(int frame) {
        return noisePower[frame];
    }

    /** A row of one transmitter's tones and antennas in the carrier band. */
    public float[] carrier(int transmitter) {
        return carrier[transmitter];
    }

    /** A bit for each transmitter that is locked. */
    public int lockedBits() {
        return lockedBits;
    }

    public boolean locked(int transmitter) {
        return (lockedBits >> transmitter & 1) != 0;
    }

    /** Whether a tone, counted across all transmitters, was set to zero because of interference. */
    public boolean masked(int tone) {
        return masked[tone];
    }

    public boolean anyMasked() {
        return anyMasked;
    }

    /** Whether the frames were cut with a Hann window and not a rectangular one. */
    public boolean tapered() {
        return tapered;
    }
}
