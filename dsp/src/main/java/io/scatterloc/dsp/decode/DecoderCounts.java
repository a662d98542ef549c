package io.scatterloc.dsp.decode;

import io.scatterloc.model.site.ClockTolerance;

/** Running totals, to be read on the decoder's thread. */
public final class DecoderCounts {
    long onsets;
    long candidates;
    long preambleMatches;
    long crcFailures;
    long burstFrames;
    long shedRetries;

    private final ClockSurvey clocks;

    DecoderCounts(ClockTolerance tolerance) {
        clocks = new ClockSurvey(tolerance);
    }

    public ClockSurvey clocks() {
        return clocks;
    }

    /** Bursts that began, judged by power alone. Of those that overlap, only the ones that double it count. */
    public long onsets() {
        return onsets;
    }

    /** Peaks of the preamble search that were read. */
    public long candidates() {
        return candidates;
    }

    /** Readings whose bits began with the preamble. */
    public long preambleMatches() {
        return preambleMatches;
    }

    /** Those of them that were too noisy to trust or failed the CRC. A later reading may still succeed. */
    public long crcFailures() {
        return crcFailures;
    }

    /** Frames weighted down because of wideband interference, in runs of two or more. */
    public long burstFrames() {
        return burstFrames;
    }

    /** Searches cut short, or not repeated, while hurried. */
    public long shedRetries() {
        return shedRetries;
    }
}
