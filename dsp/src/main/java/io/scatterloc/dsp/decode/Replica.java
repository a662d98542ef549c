package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/**
 * The demodulator's model of one packet, and the waveform that follows from it in a window's frames: the chips' levels
 * averaged over each frame, times the frames' gains, times the phasor of the shift's offset and wander.
 */
final class Replica {
    /** The chips' levels averaged over each frame. */
    final float[] envelope;

    /** A row. It is valid in the frames [from, to). */
    final float[] waveform;

    /** The phase of the shift in the middle of each chip, beyond that of the frequency offset; all zero if steady. */
    final double[] wander;

    /** The packet's start, in frames of the window. */
    double start;

    /** The offset of the shift, in radians a frame. */
    double frequencyOffset;

    /** The relative error of the bit rate, beyond that of the shift. */
    double rateError;

    boolean wandering;
    int from;
    int to;

    private final Kernels kernels;
    private final Timing timing;
    private final PacketLayout layout;
    private final int length;
    private final float[] phasors;

    Replica(Kernels kernels, Timing timing) {
        this.kernels = kernels;
        this.timing = timing;
        layout = timing.layout();
        length = timing.window();
        envelope = new float[length];
        waveform = new float[2 * length];
        phasors = new float[2 * length];
        wander = new double[layout.chips()];
    }

    /**
     * The level by which a preamble's chip is sought. An on-off preamble is sought by its changes, as ±1: its mean is
     * common to every part of every packet, and would match them all.
     */
    static int searchLevel(Keying keying, int chip) {
        return keying == Keying.OOK ? 2 * chip - 1 : keying.amplitude(chip);
    }

    void reset(double roughStart, double roughOffset) {
        start = roughStart;
        frequencyOffset = roughOffset;
        rateError = 0;
        wandering = false;
        Arrays.fill(wander, 0);
    }

    double chipFrames() {
        return timing.chipFrames(frequencyOffset, rateError);
    }

    /** Builds the waveform of the preamble alone, in the levels by which it is sought. */
    void shapePreamble(Window window, byte[] chips) {
        shape(window, chips, layout.preambleChips(), searchLevel(layout.keying(), 0), searchLevel(layout.keying(), 1));
        to = Math.min(length, from + timing.packetFrames() + 2); // The packet's own length is not known yet.
        rotate(window);
    }

    void shape(Window window, byte[] chips) {
        Keying keying = layout.keying();
        shape(window, chips, chips.length, keying.amplitude(0), keying.amplitude(1));
        to = Math.min(to, (int) (start + chips.length * chipFrames()) + 2);
        rotate(window);
    }

    private void shape(Window window, byte[] chips, int count, int zero, int one) {
        double chipFrames = chipFrames();
        from = (int) start;
        to = Math.min(length, from + timing.packetFrames() + 2);
        int level = 0;
        int filled = from;
        for (int edge = 0; edge <= count; edge++) {
            double at = start + edge * chipFrames;
            int frame = Math.min((int) at, to - 1);
            for (; filled <= frame; filled++) {
                envelope[filled] = (float) level;
            }
            int next = edge == count ? 0 : chips[edge] == 0 ? zero : one;
            if (next != level) {
                envelope[frame] += (float)
                        ((next - level) * (1 - FrameShape.shareBefore(Math.min(1, at - frame), window.tapered[frame])));
            }
            level = next;
        }
        Arrays.fill(envelope, filled, length, 0); // The last chip of a very slow packet is summed beyond its end.
    }

    private void rotate(Window window) {
        int turned = wandering ? to : Math.min(to, from + 2 * Kernels.LANES);
        turnPhasors(turned);
        Arrays.fill(phasors, turned, to, 0);
        Arrays.fill(phasors, length + turned, length + to, 0);
        // A steady phasor repeats what it did so far, turned by its phase at that frame.
        for (int done = turned - from; from + done < to; done *= 2) {
            float re = (float) Math.cos(done * frequencyOffset);
            float im = (float) Math.sin(done * frequencyOffset);
            kernels.addScaled(phasors, phasors, -done, from + done, Math.min(to, from + 2 * done), re, im);
        }
        for (int t = from; t < to; t++) {
            float level = envelope[t] * window.gains[t];
            waveform[t] = phasors[t] * level;
            waveform[length + t] = phasors[length + t] * level;
        }
    }

    /** Writes the phasors of the frames before {@code end}, one after the other. */
    private void turnPhasors(int end) {
        double chipsPerFrame = 1 / chipFrames();
        double wandered = wandering ? wanderAt((from + 0.5 - start) * chipsPerFrame) : 0;
        double re = Math.cos(wandered);
        double im = Math.sin(wandered);
        double stepRe = Math.cos(frequencyOffset);
        double stepIm = Math.sin(frequencyOffset);
        for (int t = from; t < end; t++) {
            phasors[t] = (float) re;
            phasors[length + t] = (float) im;
            double next = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = next;
            if (wandering) {
                // The wander of one frame is small, so a Padé approximant serves; its magnitude is exactly 1.
                double step = wanderAt((t + 1.5 - start) * chipsPerFrame) - wandered;
                wandered += step;
                double real = 1 - step * step / 12;
                double scale = 1 / (real * real + step * step / 4);
                double cos = (real * real - step * step / 4) * scale;
                double sin = real * step * scale;
                next = re * cos - im * sin;
                im = re * sin + im * cos;
                re = next;
            }
        }
    }

    /** Interpolates between the middles of the chips, at a time in chips since the packet's start. */
    private double wanderAt(double chips) {
        int before = Math.max(0, Math.min(wander.length - 2, (int) (chips - 0.5)));
        return wander[before] + (chips - 0.5 - before) * (wander[before + 1] - wander[before]);
    }

    /** Takes the phasor out of a row, and weights it by the gains as a matched filter should. */
    void derotate(float[] row, Window window) {
        for (int t = from; t < to; t++) {
            float re = row[t] * phasors[t] + row[length + t] * phasors[length + t];
            float im = row[length + t] * phasors[t] - row[t] * phasors[length + t];
            row[t] = re * window.gains[t];
            row[length + t] = im * window.gains[t];
        }
    }

    /** The least-squares amplitude of the envelope in a derotated row. */
    double amplitudeIn(float[] row, Window window) {
        double match = 0;
        double energy = 0;
        for (int t = from; t < to; t++) {
            match += row[t] * envelope[t];
            energy += envelope[t] * envelope[t] * window.gains[t] * window.gains[t];
        }
        return match / energy;
    }
}
