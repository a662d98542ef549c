package io.scatterloc.dsp.decode;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/**
 * Finds the frequency and phase of a tag's shift from its soft chips, and turns the chips onto the real axis.
 *
 * <p>A steady frequency has two unknowns, and so stands the most noise and interference. The {@link PhaseTracker} takes
 * over only when the chips show that the phase wanders.
 */
final class CarrierRecovery {
    /** A steady frequency that fits this share of what any phases could fit leaves nothing for the tracker to find. */
    private static final double GOOD_STEADY_FIT = 0.96;

    /**
     * The phase errors of neighbouring chips are unrelated under noise, with a standard deviation of 0.1 in their
     * correlation over 100 chips. A correlation above this one is wander.
     */
    private static final double WANDER_CORRELATION = 0.5;

    /** Wander of less than this, in radians RMS, leaves a residue that is below the leakage of the bits' edges. */
    private static final double LEAST_WANDER_RADIANS = 0.03;

    private final PacketLayout layout;
    private final Keying keying;
    private final int count;
    private final PhaseTracker tracker;
    private final double[] smoothed;
    private final double[] trialOffsets;
    private final double[] trialCos;
    private final double[] trialSin;
    private final double[] trialRe;
    private final double[] trialIm;

    CarrierRecovery(Timing timing) {
        layout = timing.layout();
        keying = layout.keying();
        count = layout.chips();
        tracker = new PhaseTracker(timing);
        smoothed = new double[count];
        // Trials cover what the preamble leaves open, in steps of 0.4 of the squared signal's resolution.
        double step = 0.4 * Math.PI / count;
        int side = (int) Math.ceil(4.0 / layout.preambleChips() / step);
        trialOffsets = new double[2 * side + 1];
        Arrays.setAll(trialOffsets, k -> (k - side) * step);
        trialCos = Arrays.stream(trialOffsets).map(each -> Math.cos(2 * each)).toArray();
        trialSin = Arrays.stream(trialOffsets).map(each -> -Math.sin(2 * each)).toArray();
        trialRe = new double[trialOffsets.length];
        trialIm = new double[trialOffsets.length];
    }

    /**
     * Aligns chips of which only the preamble is known, and corrects the replica.
     *
     * @param mayWander whether the tracker is worth its time, which it is not if no preamble is in sight
     */
    void acquire(SoftChips soft, Replica replica, boolean mayWander) {
        int best = strongestSquaredTone(soft);
        double offset = trialOffsets[best];
        double phase = Math.atan2(trialIm[best], trialRe[best]) / 2;
        soft.rotate(phase, offset);
        double match = 0;
        for (int i = 0; i < layout.preambleChips(); i++) {
            match += soft.re(i) * keying.amplitude(layout.preambleChip(i));
        }
        if (match < 0) {
            soft.rotate(Math.PI, 0);
            phase += Math.PI;
        }
        if (mayWander && trackerFitsBetter(soft, replica, phase, offset)) {
            follow(soft, replica);
        } else {
            Arrays.fill(replica.wander, 0);
            replica.frequencyOffset += offset / replica.chipFrames();
        }
    }

    /** Squaring removes the chips' signs, and leaves a tone at twice the frequency offset. */
    private int strongestSquaredTone(SoftChips soft) {
        Arrays.fill(trialRe, 0);
        Arrays.fill(trialIm, 0);
        for (int i = count - 1; i >= 0; i--) { // This is Horner's rule, for all trials at once.
            double squareRe = soft.re(i) * soft.re(i) - soft.im(i) * soft.im(i);
            double squareIm = 2 * soft.re(i) * soft.im(i);
            for (int k = 0; k < trialOffsets.length; k++) {
                double next = trialRe[k] * trialCos[k] - trialIm[k] * trialSin[k] + squareRe;
                trialIm[k] = trialRe[k] * trialSin[k] + trialIm[k] * trialCos[k] + squareIm;
                trialRe[k] = next;
            }
        }
        int best = 0;
        for (int k = 1; k < trialOffsets.length; k++) {
            if (trialRe[k] * trialRe[k] + trialIm[k] * trialIm[k]
                    > trialRe[best] * trialRe[best] + trialIm[best] * trialIm[best]) {
                best = k;
            }
        }
        return best;
    }

    /** The chips have been turned by the steady phase and offset. */
    private boolean trackerFitsBetter(SoftChips soft, Replica replica, double phase, double offset) {
        double steadyFit = 0;
        double bestFit = 0;
        for (int i = 0; i < count; i++) {
            steadyFit += soft.fit(i, soft.re(i));
            bestFit += soft.fit(i, soft.magnitude(i));
            replica.wander[i] = phase + i * offset;
        }
        // The beamformer gave the preamble a mean phase of zero, so that is where the tracker starts.
        return steadyFit < GOOD_STEADY_FIT * bestFit && tracker.filter(soft, replica.wander, 0) > steadyFit;
    }

    /** Follows the phase again if it wanders, before the chips are decided. Returns its RMS change in radians. */
    double retrack(SoftChips soft, Replica replica, byte[] chips) {
        if (!replica.wandering && !wanders(soft, chips)) {
            return 0;
        }
        tracker.filter(soft, replica.wander, replica.wander[0]);
        return follow(soft, replica);
    }

    private boolean wanders(SoftChips soft, byte[] chips) {
        double energy = 0;
        double lagged = 0;
        double signal = 0;
        double last = 0;
        for (int i = 0; i < count; i++) {
            int level = keying.amplitude(chips[i]);
            if (level != 0) {
                double error = level * soft.im(i);
                energy += error * error;
                lagged += error * last;
                signal += soft.re(i) * soft.re(i);
                last = error;
            }
        }
        return lagged > WANDER_CORRELATION * energy && lagged > LEAST_WANDER_RADIANS * LEAST_WANDER_RADIANS * signal;
    }

    private double follow(SoftChips soft, Replica replica) {
        tracker.smooth(smoothed);
        double change = 0;
        for (int i = 0; i < count; i++) {
            double step = smoothed[i] - replica.wander[i];
            soft.rotateChip(i, step);
            change += step * step;
            replica.wander[i] = smoothed[i] - i * tracker.frequency();
        }
        replica.frequencyOffset += tracker.frequency() / replica.chipFrames();
        replica.wandering = true;
        return Math.sqrt(change / count);
    }

    /** Corrects a steady frequency by the slope of a line that is fitted to the phases of the decided chips. */
    void refineSteady(SoftChips soft, Replica replica, byte[] chips) {
        if (replica.wandering) {
            return;
        }
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < count; i++) {
            double weight = Math.abs(soft.re(i) * keying.amplitude(chips[i]));
            sum += weight;
            moment += i * weight;
        }
        double centre = moment / sum;
        double pull = 0;
        double stiffness = 0;
        for (int i = 0; i < count; i++) {
            int level = keying.amplitude(chips[i]);
            pull += (i - centre) * soft.im(i) * level;
            stiffness += (i - centre) * (i - centre) * Math.abs(soft.re(i) * level);
        }
        replica.frequencyOffset += stiffness > 0 ? pull / stiffness / replica.chipFrames() : 0;
    }
}
