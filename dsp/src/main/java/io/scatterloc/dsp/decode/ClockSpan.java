package io.scatterloc.dsp.decode;

import io.scatterloc.model.site.ClockTolerance;

/**
 * How far from nominal a search looks for a tag's clocks.
 *
 * @param frequencyOffset the largest offset of the shift during the preamble, in radians a frame
 * @param rateError the largest relative error of a bit clock of the tag's own
 */
record ClockSpan(double frequencyOffset, double rateError) {
    /** The wide search tries at most this many further frequencies on each side, which bounds its cost. */
    private static final int MOST_FURTHER_TRIALS = 24;

    /** The site's tolerances, and the part of a shift's settling that is left on average during the preamble. */
    static ClockSpan configured(Timing timing, ClockTolerance clocks) {
        double preambles = PhaseTracker.SETTLING_SECONDS / (timing.preambleFrames() * timing.frameSeconds());
        double settlingPpm = PhaseTracker.SETTLING_PPM * preambles * -Math.expm1(-1 / preambles);
        return new ClockSpan(timing.offsetOf(clocks.tagPpm() + settlingPpm), clocks.bitPpm() * 1e-6);
    }

    /** The span that a site file could ask for at most, which is searched for tags that lie outside this one. */
    ClockSpan widened(Timing timing) {
        double affordable = frequencyOffset + MOST_FURTHER_TRIALS * PreambleSearch.frequencyStep(timing);
        // A chip whose phase turns by more than half a cycle has lost most of its energy.
        double readable = Math.min(Math.PI / timing.chipFrames(), timing.offsetOf(ClockTolerance.MOST_PPM));
        return new ClockSpan(
                Math.max(frequencyOffset, Math.min(affordable, readable)), ClockTolerance.MOST_BIT_PPM * 1e-6);
    }
}
