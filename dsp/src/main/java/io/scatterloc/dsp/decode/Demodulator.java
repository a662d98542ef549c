package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;

/**
 * Reads one packet out of a subspace, from a rough start time and frequency.
 *
 * <p>It forms the combination of directions that looks most like what is known of the packet, at first the preamble
 * alone. That is a least-squares beamformer, which turns away from every other signal in the window. It then decides
 * the chips, corrects phase, frequency and timing, and repeats with the whole packet until the chips stand still.
 */
final class Demodulator {
    private static final double SETTLED_FRAMES = 0.02;
    private static final double SETTLED_RADIANS = 0.05;
    private static final int MOST_ROUNDS = 8;

    /** In the first round, when other tags still get through, this share of the preamble may be wrong; at the end, this. */
    private static final double FIRST_PREAMBLE_ERRORS = 0.15;

    private static final double LAST_PREAMBLE_ERRORS = 0.08;

    /** Before its phase and rate are known, a preamble with this share wrong is still worth the search for them. */
    private static final double PROMISING_PREAMBLE_ERRORS = 0.2;

    /**
     * The CRC is tried only if the soft values promise fewer errors than this. The default one catches any three, so a phantom
     * needs four or more (under 0.1% of the readings that reach the gate) and then the CRC's own 1 in 65,536.
     */
    private static final double MOST_EXPECTED_ERRORS = 0.4;

    /** With no CRC the soft values are the only check. Each bit of a short one allows twice as much. */
    private static final double MOST_UNCHECKED_ERRORS = 1e-4;

    /** A reading that has gained or lost a chip shows a slip of one or more, and a right one shows none. */
    private static final double MOST_SLIP_CHIPS = 0.5;

    /** What became of a reading. */
    enum Result {
        NO_PREAMBLE,
        DAMAGED,
        DECODED
    }

    private final Timing timing;
    private final PacketLayout layout;
    private final double mostExpectedErrors;
    private final byte[] bits;
    private final byte[] chips;
    private final float[] output;
    private final Beamformer beamformer;
    private final CancelledSpan cancelled;
    private final Replica replica;
    private final SoftChips soft;
    private final CarrierRecovery carrier;
    private final TimingRecovery chipClock;

    Demodulator(Kernels kernels, Timing timing, Beamformer beamformer, CancelledSpan cancelled) {
        this.beamformer = beamformer;
        this.timing = timing;
        this.cancelled = cancelled;
        layout = timing.layout();
        mostExpectedErrors = Math.min(MOST_EXPECTED_ERRORS, Math.scalb(MOST_UNCHECKED_ERRORS, layout.crcBits()));
        bits = new byte[layout.bits()];
        chips = new byte[layout.chips()];
        for (int i = 0; i < layout.preambleChips(); i++) {
            chips[i] = (byte) layout.preambleChip(i);
        }
        output = new float[2 * timing.window()];
        replica = new Replica(kernels, timing);
        soft = new SoftChips(timing);
        carrier = new CarrierRecovery(timing);
        chipClock = new TimingRecovery(timing);
    }

    /** Reads the packet at a peak. The result does not depend on what this demodulator read before. */
    void read(Window window, Reading peak) {
        beamformer.reset();
        peak.result = attempt(window, peak);
        if (peak.result == Result.DECODED) {
            describe(window, peak.packet);
            peak.shiftPpm = 1e6 * replica.frequencyOffset / timing.shiftFrequency();
            peak.bitPpm = 1e6 * replica.rateError;
        }
    }

    private Result attempt(Window window, Reading peak) {
        double span = peak.span.rateError();
        acquire(window, peak, -span, span);
        Result result = settle(window, peak);
        if (!mayHaveSlipped(result)) {
            return result;
        }
        double slip = chipClock.slipChips(output, window, replica, chips);
        if (Math.abs(slip) <= MOST_SLIP_CHIPS) {
            return result;
        }
        // The right rate lies on the side that the slip shows, so that side alone is searched once more.
        double lowest = slip > 0 ? replica.rateError + MOST_SLIP_CHIPS / chips.length : -span;
        double highest = slip > 0 ? span : replica.rateError - MOST_SLIP_CHIPS / chips.length;
        if (!(lowest < highest)) {
            return Result.DAMAGED;
        }
        acquire(window, peak, lowest, highest);
        result = settle(window, peak);
        boolean slipped = mayHaveSlipped(result)
                && Math.abs(chipClock.slipChips(output, window, replica, chips)) > MOST_SLIP_CHIPS;
        return slipped || result == Result.NO_PREAMBLE ? Result.DAMAGED : result;
    }

    /** The soft values of a reading that has slipped are clean, so only a long CRC rules that out. */
    private boolean mayHaveSlipped(Result result) {
        return result == Result.DAMAGED || (result == Result.DECODED && weaklyChecked());
    }

    private boolean weaklyChecked() {
        return mostExpectedErrors < MOST_EXPECTED_ERRORS;
    }

    private Result settle(Window window, Reading peak) {
        boolean settled = false;
        for (int round = 0; round < MOST_ROUNDS && !settled; round++) {
            double amplitude = 0;
            double phaseChange = 0;
            if (round > 0) {
                beamformer.imitate(replica.waveform, replica.from, replica.to, output, replica.to);
                cancelled.restore(window, replica, output);
                replica.derotate(output, window);
                amplitude = replica.amplitudeIn(output, window);
                soft.integrate(output, window, replica, amplitude, chips);
                phaseChange = carrier.retrack(soft, replica, chips);
            }
            if (!preambleFits(FIRST_PREAMBLE_ERRORS)) {
                return Result.NO_PREAMBLE;
            }
            int changes = soft.decide(chips);
            carrier.refineSteady(soft, replica, chips);
            if (round > 0) {
                double moved = chipClock.refine(output, window, replica, chips, amplitude, peak.span.rateError());
                settled = changes == 0 && moved < SETTLED_FRAMES && phaseChange < SETTLED_RADIANS;
            }
            if (!staysNear(peak)) {
                return Result.NO_PREAMBLE;
            }
            replica.shape(window, chips);
        }
        if (!preambleFits(LAST_PREAMBLE_ERRORS)) {
            return Result.NO_PREAMBLE;
        }
        if (weaklyChecked() && !preambleFits(0)) {
            return Result.DAMAGED; // A wrong chip in the preamble belies soft values that promise none after it.
        }
        layout.lineCode().decode(chips, bits);
        return soft.expectedErrors() < mostExpectedErrors && layout.passesCrc(bits) ? Result.DECODED : Result.DAMAGED;
    }

    /** Steers by the preamble alone, and finds the packet's bit rate and phases without knowing its other chips. */
    private void acquire(Window window, Reading peak, double lowestRate, double highestRate) {
        replica.reset(peak.start, peak.frequencyOffset);
        replica.shapePreamble(window, chips);
        int known = Math.min(window.length, replica.from + (int) timing.preambleFrames() + 2);
        beamformer.imitate(replica.waveform, replica.from, known, output, replica.to);
        replica.derotate(output, window);
        soft.integrate(output, window, replica, 0, chips);
        boolean promising = preambleFits(PROMISING_PREAMBLE_ERRORS);
        if (promising && lowestRate < highestRate) {
            chipClock.acquireRate(output, replica, lowestRate, highestRate);
            soft.integrate(output, window, replica, 0, chips);
        }
        carrier.acquire(soft, replica, promising);
    }

    private boolean preambleFits(double shareOfErrors) {
        return soft.preambleErrors() <= shareOfErrors * layout.preambleChips();
    }

    /** The packet must stay inside the window, and its frequency within twice the span that was searched. */
    private boolean staysNear(Reading peak) {
        return Math.abs(replica.start - peak.start) < timing.margin() - 2
                && Math.abs(replica.frequencyOffset)
                        < 2 * peak.span.frequencyOffset() + PreambleSearch.frequencyStep(timing);
    }

    private void describe(Window window, Packet packet) {
        System.arraycopy(bits, 0, packet.bits, 0, bits.length);
        int from = replica.from;
        packet.first = window.first + from;
        packet.length = replica.to - from;
        packet.offset = replica.start - from;
        packet.bitFrames = replica.chipFrames() * layout.lineCode().chipsPerBit();
        Rows.copy(replica.waveform, from, packet.waveform, 0, packet.length);
        System.arraycopy(window.gains, from, packet.gains, 0, packet.length);
    }
}
