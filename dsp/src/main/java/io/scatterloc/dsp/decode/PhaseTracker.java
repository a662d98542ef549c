package io.scatterloc.dsp.decode;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;

/**
 * Follows the phase of a shift that settles and wanders during a packet, with a Kalman filter and smoother over the chips.
 *
 * <p>The state is a phase θ, a steady frequency offset ω and a settling offset s. From one chip to the next θ gains
 * ω + s and a step of a random walk, and s decays. The filter decides each chip at the phase that it predicts, so it
 * needs to know only the preamble. The backward pass is that of Durbin and Koopman, which inverts no matrix.
 */
final class PhaseTracker {
    // No measurement of a tag's oscillator was found, so these three are assumed. They are priors and not limits: the
    // random walk takes up what the settling term does not describe.
    static final double SETTLING_PPM = 20;
    static final double SETTLING_SECONDS = 1e-3;
    private static final double LINEWIDTH_HZ = 30;

    private final PacketLayout layout;
    private final int count;
    private final double decay;
    private final double walkVariance;
    private final double settlingVariance;
    private final double frequencyVariance;

    // The forward pass leaves these for each chip: the predicted θ, its row of the covariance, the innovation, and the
    // inverse of the innovation's variance.
    private final double[] predicted;
    private final double[] covariancePhase;
    private final double[] covarianceFrequency;
    private final double[] covarianceSettling;
    private final double[] innovation;
    private final double[] precision;
    private double frequency;

    PhaseTracker(Timing timing) {
        layout = timing.layout();
        count = layout.chips();
        double chipSeconds = timing.chipFrames() * timing.frameSeconds();
        decay = Math.exp(-chipSeconds / SETTLING_SECONDS);
        walkVariance = 2 * Math.PI * LINEWIDTH_HZ * chipSeconds;
        settlingVariance = Math.pow(timing.offsetOf(SETTLING_PPM) * timing.chipFrames(), 2) / 2;
        frequencyVariance = Math.pow(Math.PI / layout.preambleChips(), 2) + settlingVariance;
        predicted = new double[count];
        covariancePhase = new double[count];
        covarianceFrequency = new double[count];
        covarianceSettling = new double[count];
        innovation = new double[count];
        precision = new double[count];
    }

    /**
     * Runs the filter over chips from which the phases {@code removed} have been taken out already. Returns the chips'
     * fit at the predicted phases. A prediction has not seen its own chip, so that fit can fairly be compared with the
     * fit of a steady frequency.
     *
     * @param firstPhase the phase of the first chip, to within about a radian
     */
    double filter(SoftChips soft, double[] removed, double firstPhase) {
        double amplitude = soft.amplitude();
        double variance = soft.magnitudeVariance();
        double phase = firstPhase;
        double settling = 0;
        frequency = 0;
        double pp = 1;
        double pf = 0;
        double ps = 0;
        double ff = frequencyVariance;
        double fs = 0;
        double ss = settlingVariance;
        double fit = 0;
        for (int i = 0; i < count; i++) {
            double cos = Math.cos(phase - removed[i]);
            double sin = Math.sin(phase - removed[i]);
            double re = soft.re(i) * cos + soft.im(i) * sin;
            double im = soft.im(i) * cos - soft.re(i) * sin;
            fit += soft.fit(i, re);
            double level = expectedLevel(soft, i, amplitude * re / variance);
            double magnitude = soft.magnitude(i);
            // The phase of a known chip in noise has a von Mises distribution of this concentration.
            double concentration = Math.abs(level) * amplitude * magnitude / variance;
            predicted[i] = phase;
            covariancePhase[i] = pp;
            covarianceFrequency[i] = pf;
            covarianceSettling[i] = ps;
            innovation[i] = magnitude > 0 ? phaseError(level, re, im, magnitude) : 0;
            precision[i] = concentration / (1 + concentration * pp);

            double pull = innovation[i] * precision[i];
            phase += pp * pull;
            frequency += pf * pull;
            settling += ps * pull;
            ff -= pf * pf * precision[i];
            fs -= pf * ps * precision[i];
            ss -= ps * ps * precision[i];
            double kept = 1 - pp * precision[i];
            pp *= kept;
            pf *= kept;
            ps *= kept;

            phase += frequency + settling;
            settling *= decay;
            pp += ff + ss + 2 * (pf + ps + fs) + walkVariance;
            pf += ff + fs;
            ps = decay * (ps + fs + ss);
            fs *= decay;
            ss *= decay * decay;
        }
        return fit;
    }

    /** The sine serves for small errors. After a silence an on-off chip can be off by anything up to half a cycle. */
    private double phaseError(double level, double re, double im, double magnitude) {
        return layout.keying() == Keying.OOK && level > 0 ? Math.atan2(im, re) : Math.signum(level) * im / magnitude;
    }

    /** A BPSK chip is the soft decision tanh(x), clipped here for speed. An on-off chip is decided by its magnitude. */
    private double expectedLevel(SoftChips soft, int chip, double halfLogOdds) {
        if (chip < layout.preambleChips()) {
            return layout.keying().amplitude(layout.preambleChip(chip));
        }
        if (layout.keying() == Keying.OOK) {
            return soft.reflects(chip) ? 1 : 0;
        }
        return Math.max(-1, Math.min(1, halfLogOdds));
    }

    /** Writes each chip's phase, given all the chips of the last filtering. */
    void smooth(double[] phases) {
        double byPhase = 0;
        double byFrequency = 0;
        double bySettling = 0;
        for (int i = count - 1; i >= 0; i--) {
            byFrequency += byPhase;
            bySettling = byPhase + decay * bySettling;
            double others = covarianceFrequency[i] * byFrequency + covarianceSettling[i] * bySettling;
            byPhase += precision[i] * (innovation[i] - covariancePhase[i] * byPhase - others);
            phases[i] = predicted[i] + covariancePhase[i] * byPhase + others;
        }
    }

    /** The steady frequency offset that the last filtering found, in radians a chip. */
    double frequency() {
        return frequency;
    }
}
