package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/**
 * Scores each start time of a hop by how much of the preamble's energy the subspace can imitate, at the best of several
 * frequency errors. The preamble is correlated in segments too short for that error to matter; each trial frequency
 * then only adds the segments with other phases.
 */
final class PreambleSearch {
    /** The largest frequency error turns a segment by at most this much from end to end. */
    private static final double SEGMENT_RADIANS = 2;

    /** A peak must reach this share of a clean packet's score. */
    private static final float LEAST_SHARE = 0.3f;

    private final Kernels kernels;
    private final ClockSpan span;
    private final int hop;
    private final int margin;
    private final double trialStep;
    private final int[] segmentStarts;
    private final float[][] segmentTaps;
    private final float[][] segments;
    private final float[][] trialWeights;
    private final float[][] trialScores;
    private final float[] sum;
    private final float[] scores;
    private final float leastScore;
    private int start;
    private double frequencyOffset;

    PreambleSearch(Kernels kernels, Timing timing, ClockSpan span) {
        this.kernels = kernels;
        this.span = span;
        hop = timing.hop();
        margin = timing.margin();
        float[] taps = taps(timing);
        int count = (int) Math.max(
                1,
                Math.min(
                        timing.layout().preambleChips(),
                        Math.ceil(span.frequencyOffset() * taps.length / SEGMENT_RADIANS)));
        trialStep = frequencyStep(timing);
        int trials = 2 * (int) Math.round(span.frequencyOffset() / trialStep) + 1;
        segmentStarts = new int[count];
        segmentTaps = new float[count][];
        trialWeights = new float[trials][2 * count];
        for (int s = 0; s < count; s++) {
            segmentStarts[s] = s * taps.length / count;
            segmentTaps[s] = Arrays.copyOfRange(taps, segmentStarts[s], (s + 1) * taps.length / count);
            for (int trial = 0; trial < trials; trial++) {
                double phase = offsetOf(trial, trials) * (segmentStarts[s] + segmentTaps[s].length / 2.0);
                trialWeights[trial][s] = (float) Math.cos(phase);
                trialWeights[trial][count + s] = (float) Math.sin(phase);
            }
        }
        segments = new float[count][2 * hop];
        trialScores = new float[trials][hop];
        sum = new float[2 * hop];
        scores = new float[hop];
        float energy = 0;
        for (float tap : taps) {
            energy += tap * tap;
        }
        leastScore = (float) (LEAST_SHARE * energy * matchedShare(timing.layout()));
    }

    /** The step between trial frequencies, in radians a frame, which is half of the preamble's resolution. */
    static double frequencyStep(Timing timing) {
        return Math.PI / Math.ceil(timing.preambleFrames());
    }

    /**
     * A whitened packet spreads unit energy over its length. This is the share of it that the taps match: the preamble's
     * share under BPSK, and about half of that under on-off keying, where the other half is in the mean.
     */
    private static double matchedShare(PacketLayout layout) {
        Keying keying = layout.keying();
        double reflecting = 0;
        for (int chip = 0; chip < layout.preambleChips(); chip++) {
            reflecting += Math.abs(keying.amplitude(layout.preambleChip(chip)));
        }
        double later = (layout.chips() - layout.preambleChips()) * (keying == Keying.OOK ? 0.5 : 1);
        return reflecting * reflecting / (layout.preambleChips() * (reflecting + later));
    }

    ClockSpan span() {
        return span;
    }

    private double offsetOf(int trial, int trials) {
        return (trial - (trials - 1) / 2.0) * trialStep;
    }

    /** The preamble, starting on a frame's edge, averaged over each frame. */
    private static float[] taps(Timing timing) {
        float[] taps = new float[(int) Math.ceil(timing.preambleFrames())];
        for (int chip = 0; chip < timing.layout().preambleChips(); chip++) {
            double from = chip * timing.chipFrames();
            double to = from + timing.chipFrames();
            for (int t = (int) from; t < Math.min(to, taps.length); t++) {
                taps[t] += (float) (Replica.searchLevel(
                                timing.layout().keying(), timing.layout().preambleChip(chip))
                        * (Math.min(to, t + 1) - Math.max(from, t)));
            }
        }
        return taps;
    }

    void scan(Subspace subspace) {
        for (float[] trial : trialScores) {
            Arrays.fill(trial, 0);
        }
        for (int i = 0; i < subspace.rank(); i++) {
            for (int s = 0; s < segments.length; s++) {
                kernels.correlate(subspace.whitened(i), margin + segmentStarts[s], segmentTaps[s], segments[s], hop);
            }
            for (int trial = 0; trial < trialScores.length; trial++) {
                Arrays.fill(sum, 0);
                kernels.combine(sum, segments, trialWeights[trial], 0, segments.length);
                kernels.addPower(trialScores[trial], sum, hop);
            }
        }
        Arrays.fill(scores, 0);
        for (float[] trial : trialScores) {
            for (int t = 0; t < hop; t++) {
                scores[t] = Math.max(scores[t], trial[t]);
            }
        }
    }

    /** Moves to the highest peak not yet visited since the scan; false if none is high enough. */
    boolean nextPeak() {
        int best = 0;
        for (int t = 1; t < hop; t++) {
            best = scores[t] > scores[best] ? t : best;
        }
        if (!(scores[best] > leastScore)) {
            return false;
        }
        int trial = 0;
        while (trialScores[trial][best] < scores[best]) {
            trial++;
        }
        start = margin + best;
        frequencyOffset = offsetOf(trial, trialScores.length);
        Arrays.fill(scores, Math.max(0, best - 1), Math.min(hop, best + 2), 0);
        return true;
    }

    /** The peak's frame in the window. */
    int start() {
        return start;
    }

    /** The peak's frequency error, in radians a frame. */
    double frequencyOffset() {
        return frequencyOffset;
    }
}
