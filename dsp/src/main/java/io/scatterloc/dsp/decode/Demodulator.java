package io.scatterloc.dsp.decode;

import io.scatterloc.model.air.LineCode;
import io.scatterloc.model.air.PacketLayout;
import java.util.Arrays;

/**
 * Reads one packet out of a subspace, from a rough start time and frequency.
 *
 * <p>It forms the combination of directions that looks most like what is known of the packet, at first the preamble
 * alone. That is a least-squares beamformer, which turns away from every other signal in the window. It then decides
 * the chips, corrects frequency and timing, and repeats with the whole packet until the chips stand still.
 */
final class Demodulator {
    private static final double SETTLED_FRAMES = 0.02;
    private static final int MOST_ROUNDS = 8;

    /** In the first round, when other tags still get through, this share of the preamble may be wrong; at the end, this. */
    private static final double FIRST_PREAMBLE_ERRORS = 0.15;

    private static final double LAST_PREAMBLE_ERRORS = 0.08;

    /**
     * The CRC is tried only if the soft values promise fewer errors than this. The default one catches any three, so a phantom
     * needs four or more (under 0.1% of the readings that reach the gate) and then the CRC's own 1 in 65,536.
     */
    private static final double MOST_EXPECTED_ERRORS = 0.4;

    /** With no CRC the soft values are the only check. Each bit of a short one allows twice as much. */
    private static final double MOST_UNCHECKED_ERRORS = 1e-4;

    /** What became of a reading. */
    enum Result {
        NO_PREAMBLE,
        DAMAGED,
        DECODED
    }

    private final Timing timing;
    private final PacketLayout layout;
    private final int length;
    private final double mostExpectedErrors;
    private final byte[] bits;
    private final byte[] chips;
    private final float[] envelope;
    private final float[] waveform;
    private final float[] phasors;
    private final float[] output;
    private final SoftChips soft;
    private double start;
    private double turn;
    private int from;
    private int to;

    Demodulator(Timing timing) {
        this.timing = timing;
        layout = timing.layout();
        length = timing.window();
        mostExpectedErrors = Math.min(MOST_EXPECTED_ERRORS, Math.scalb(MOST_UNCHECKED_ERRORS, layout.crcBits()));
        bits = new byte[layout.bits()];
        chips = new byte[layout.chips()];
        for (int i = 0; i < layout.preambleChips(); i++) {
            chips[i] = (byte) layout.preambleChip(i);
        }
        envelope = new float[length];
        waveform = new float[2 * length];
        phasors = new float[2 * length];
        output = new float[2 * length];
        soft = new SoftChips(timing);
    }

    Result read(Window window, Beamformer beamformer, int roughStart, double roughTurn) {
        start = roughStart;
        turn = roughTurn;
        shape(window, layout.preambleChips());
        boolean settled = false;
        for (int round = 0; round < MOST_ROUNDS && !settled; round++) {
            int known = round == 0 ? Math.min(length, from + (int) timing.preambleFrames() + 2) : to;
            beamformer.imitate(waveform, from, known, output, to);
            derotate(window);
            double amplitude = round == 0 ? 0 : amplitude(window);
            soft.integrate(output, window, start, timing.chipFrames(turn), amplitude, envelope, chips);
            double correction = round == 0 ? soft.alignBlind() : 0;
            if (soft.preambleErrors() > FIRST_PREAMBLE_ERRORS * layout.preambleChips()) {
                return Result.NO_PREAMBLE;
            }
            int changes = soft.decide(chips);
            turn += (correction + soft.alignTo(chips)) / timing.chipFrames();
            double step = round > 0 ? timingError(window, amplitude) : 0;
            start += step;
            settled = round > 0 && changes == 0 && Math.abs(step) < SETTLED_FRAMES;
            // The packet must stay inside the window, and its clock within twice the tolerance.
            if (!(Math.abs(start - roughStart) < timing.margin() - 2
                    && Math.abs(turn) < 2 * timing.largestTurn() + Math.PI / timing.preambleFrames())) {
                return Result.NO_PREAMBLE;
            }
            shape(window, chips.length);
        }
        if (soft.preambleErrors() > LAST_PREAMBLE_ERRORS * layout.preambleChips()) {
            return Result.NO_PREAMBLE;
        }
        layout.lineCode().decode(chips, bits);
        return soft.expectedErrors() < mostExpectedErrors && layout.passesCrc(bits) ? Result.DECODED : Result.DAMAGED;
    }

    /** Builds the waveform of the first {@code count} chips: their signs averaged over each frame, gains and rotation. */
    private void shape(Window window, int count) {
        double chipFrames = timing.chipFrames(turn);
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
            int next = edge < count ? LineCode.symbol(chips[edge]) : 0;
            if (next != level) {
                envelope[frame] += (float)
                        ((next - level) * (1 - FrameShape.shareBefore(Math.min(1, at - frame), window.tapered[frame])));
            }
            level = next;
        }
        Arrays.fill(envelope, filled, to, 0);
        double re = 1;
        double im = 0;
        double stepRe = Math.cos(turn);
        double stepIm = Math.sin(turn);
        for (int t = from; t < to; t++) {
            phasors[t] = (float) re;
            phasors[length + t] = (float) im;
            waveform[t] = phasors[t] * envelope[t] * window.gains[t];
            waveform[length + t] = phasors[length + t] * envelope[t] * window.gains[t];
            double next = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = next;
        }
    }

    /** Takes the rotation out of the beamformer's output, and weights it by the gains as a matched filter should. */
    private void derotate(Window window) {
        for (int t = from; t < to; t++) {
            float re = output[t] * phasors[t] + output[length + t] * phasors[length + t];
            float im = output[length + t] * phasors[t] - output[t] * phasors[length + t];
            output[t] = re * window.gains[t];
            output[length + t] = im * window.gains[t];
        }
    }

    private double amplitude(Window window) {
        double match = 0;
        double energy = 0;
        for (int t = from; t < to; t++) {
            match += output[t] * envelope[t];
            energy += envelope[t] * envelope[t] * window.gains[t] * window.gains[t];
        }
        return match / energy;
    }

    /** One Gauss-Newton step, in frames. Only the frames that hold an edge between unlike chips depend on the timing. */
    private double timingError(Window window, double amplitude) {
        double pull = 0;
        double stiffness = 0;
        double chipFrames = timing.chipFrames(turn);
        for (int edge = 1; edge < chips.length; edge++) {
            double at = start + edge * chipFrames;
            int t = (int) at;
            int step = LineCode.symbol(chips[edge - 1]) - LineCode.symbol(chips[edge]);
            if (step != 0 && t < to) {
                double slope = step * FrameShape.density(at - t, window.tapered[t]);
                double weight = window.gains[t] * window.gains[t];
                pull += slope * (output[t] - amplitude * envelope[t] * weight);
                stiffness += slope * slope * weight;
            }
        }
        return stiffness > 0 && amplitude > 0 ? Math.max(-1, Math.min(1, pull / (amplitude * stiffness))) : 0;
    }

    /** Copies the last reading into a packet. */
    void describe(Window window, Packet packet) {
        System.arraycopy(bits, 0, packet.bits, 0, bits.length);
        packet.first = window.first + from;
        packet.length = to - from;
        packet.offset = start - from;
        packet.bitFrames = timing.chipFrames(turn) * layout.lineCode().chipsPerBit();
        int half = packet.waveform.length / 2;
        System.arraycopy(waveform, from, packet.waveform, 0, packet.length);
        System.arraycopy(waveform, length + from, packet.waveform, half, packet.length);
        System.arraycopy(window.gains, from, packet.gains, 0, packet.length);
    }
}
