package io.scatterloc.dsp.decode;

import io.scatterloc.model.framing.Keying;

/** Finds where a packet's chips begin and, if the tag's bits have a clock of their own, how fast they come. */
final class TimingRecovery {
    /** Neighbouring trial rates part by this share of a chip over a packet, which the refinement can pull in. */
    private static final double TRIAL_STEP_CHIPS = 0.2;

    /**
     * The search for the preamble places it on a whole frame, which can be a quarter of a chip off. From there the right
     * rate can hold less energy than one that gains whole chips within runs of equal chips, so these shifts are tried too.
     */
    private static final double[] PIVOT_SHIFTS_FRAMES = {-0.5, 0, 0.5};

    /** A refinement looks only at the frame that holds each edge, so it cannot see farther than this many frames. */
    private static final double LARGEST_STEP_FRAMES = 1;

    /** A rate may settle this far outside its span, as a share of the span, because its estimate is noisy. */
    private static final double RATE_SLACK = 1.25;

    /** A wrong rate can gain a whole chip unseen in a run of this many equal chips. */
    private static final int LONG_RUN_CHIPS = 6;

    private final Timing timing;
    private final Keying keying;
    private final int count;

    /** The sums of a row's frames before each one. */
    private final double[] sumsRe;

    private final double[] sumsIm;

    TimingRecovery(Timing timing) {
        this.timing = timing;
        keying = timing.layout().keying();
        count = timing.layout().chips();
        sumsRe = new double[timing.window() + 2];
        sumsIm = new double[sumsRe.length];
    }

    /**
     * Chooses the bit rate at which the chips' sums hold the most energy, which needs neither the chips nor their phase.
     * The search for the preamble found its middle, so the trials pivot about points near that.
     */
    void acquireRate(float[] row, Replica replica, double lowestRateError, double highestRateError) {
        int half = row.length / 2;
        sumsRe[replica.from] = 0;
        sumsIm[replica.from] = 0;
        for (int t = replica.from; t < replica.to; t++) {
            sumsRe[t + 1] = sumsRe[t] + row[t];
            sumsIm[t + 1] = sumsIm[t] + row[half + t];
        }
        double pivotChips = timing.layout().preambleChips() / 2.0;
        double middle = replica.start + pivotChips * replica.chipFrames();
        int steps = (int) Math.ceil((highestRateError - lowestRateError) * count / TRIAL_STEP_CHIPS);
        double most = -1;
        for (int trial = 0; trial <= steps; trial++) {
            double rateError = lowestRateError + (highestRateError - lowestRateError) * trial / steps;
            double chipFrames = timing.chipFrames(replica.frequencyOffset, rateError);
            for (double shift : PIVOT_SHIFTS_FRAMES) {
                double start = middle + shift - pivotChips * chipFrames;
                double power = chipPower(replica, start, chipFrames);
                if (power > most) {
                    most = power;
                    replica.rateError = rateError;
                    replica.start = Math.max(0, start);
                }
            }
        }
    }

    private double chipPower(Replica replica, double start, double chipFrames) {
        double energy = 0;
        double lastRe = 0;
        double lastIm = 0;
        for (int edge = 1; edge <= count; edge++) {
            double at = Math.max(replica.from, start + edge * chipFrames);
            int t = Math.min((int) at, replica.to - 1);
            double share = Math.min(1, at - t);
            double re = sumsRe[t] + share * (sumsRe[t + 1] - sumsRe[t]);
            double im = sumsIm[t] + share * (sumsIm[t + 1] - sumsIm[t]);
            energy += (re - lastRe) * (re - lastRe) + (im - lastIm) * (im - lastIm);
            lastRe = re;
            lastIm = im;
        }
        return energy / (chipFrames * chipFrames);
    }

    /**
     * Takes one Gauss-Newton step in the start and the rate, and returns the most that it moved any edge, in frames. Only
     * the frames that hold an edge between unlike chips depend on the timing.
     */
    double refine(
            float[] row, Window window, Replica replica, byte[] chips, double amplitude, double largestRateError) {
        double pull = 0;
        double pullMoment = 0;
        double stiffness = 0;
        double moment = 0;
        double secondMoment = 0;
        double chipFrames = replica.chipFrames();
        for (int edge = 1; edge < count; edge++) {
            double at = replica.start + edge * chipFrames;
            int t = (int) at;
            int step = keying.amplitude(chips[edge - 1]) - keying.amplitude(chips[edge]);
            if (step != 0 && t < replica.to) {
                double slope = step * FrameShape.density(at - t, window.tapered[t]);
                double weight = window.gains[t] * window.gains[t];
                double force = slope * (row[t] - amplitude * replica.envelope[t] * weight);
                pull += force;
                pullMoment += edge * force;
                stiffness += slope * slope * weight;
                moment += edge * slope * slope * weight;
                secondMoment += (double) edge * edge * slope * slope * weight;
            }
        }
        if (!(stiffness > 0 && amplitude > 0)) {
            return 0;
        }
        double centre = moment / stiffness;
        double shift = clamp(pull / (amplitude * stiffness), LARGEST_STEP_FRAMES);
        double spread = secondMoment - centre * moment;
        if (largestRateError > 0 && spread > 0) {
            double stretch =
                    clamp((pullMoment - centre * pull) / (amplitude * spread), 2 * LARGEST_STEP_FRAMES / count);
            replica.rateError = clamp(replica.rateError - stretch / chipFrames, RATE_SLACK * largestRateError);
        }
        double stretched = replica.chipFrames() - chipFrames;
        replica.start += shift - centre * stretched;
        return Math.abs(shift) + Math.abs(stretched) * count / 2;
    }

    /**
     * Returns the chips by which the packet runs ahead of the replica over its length, judged only within the stretches
     * between long runs; 0 if it has no such run. A rate that gains whole chips within the runs fits each stretch on
     * average and reads wrong bits cleanly, but it leaves this slope in the errors of the edges.
     */
    double slipChips(float[] row, Window window, Replica replica, byte[] chips) {
        double amplitude = replica.amplitudeIn(row, window);
        double chipFrames = replica.chipFrames();
        double covariance = 0;
        double spread = 0;
        double stiffness = 0;
        double meanEdge = 0;
        double meanError = 0;
        int lastEdge = 0;
        boolean split = false;
        for (int edge = 1; edge < count; edge++) {
            double at = replica.start + edge * chipFrames;
            int t = (int) at;
            int step = keying.amplitude(chips[edge - 1]) - keying.amplitude(chips[edge]);
            if (step == 0 || t >= replica.to) {
                continue;
            }
            if (edge - lastEdge >= LONG_RUN_CHIPS) {
                split = true;
                stiffness = 0;
            }
            lastEdge = edge;
            double gain = window.gains[t] * window.gains[t];
            if (gain > 0) {
                // The edge may lie in a neighbouring frame, so the error is the area that is missing around it.
                double error = 0;
                for (int near = Math.max(replica.from, t - 1); near < Math.min(replica.to, t + 2); near++) {
                    double share = Math.min(near + 1, at + chipFrames / 2) - Math.max(near, at - chipFrames / 2);
                    double power = window.gains[near] * window.gains[near];
                    error += Math.max(0, share) * (row[near] / amplitude - power * replica.envelope[near]);
                }
                error /= step * gain;
                // This is Welford's update of a weighted covariance.
                stiffness += gain;
                double lever = edge - meanEdge;
                meanEdge += lever * gain / stiffness;
                meanError += (error - meanError) * gain / stiffness;
                covariance += gain * lever * (error - meanError);
                spread += gain * lever * (edge - meanEdge);
            }
        }
        return split && spread > 0 ? -covariance / spread * count / chipFrames : 0;
    }

    private static double clamp(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }
}
