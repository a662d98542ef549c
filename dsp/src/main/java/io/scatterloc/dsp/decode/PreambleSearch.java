package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.LineCode;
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
    private final int hop;
    private final int margin;
    private final double turnStep;
    private final int[] segmentStarts;
    private final float[][] segmentTaps;
    private final float[][] segments;
    private final float[][] trialWeights;
    private final float[][] trialScores;
    private final float[] sum;
    private final float[] scores;
    private final float leastScore;
    private int start;
    private double turn;

    PreambleSearch(Kernels kernels, Timing timing) {
        this.kernels = kernels;
        hop = timing.hop();
        margin = timing.margin();
        float[] taps = taps(timing);
        int count = (int) Math.max(
                1,
                Math.min(
                        timing.layout().preambleChips(),
                        Math.ceil(timing.largestTurn() * taps.length / SEGMENT_RADIANS)));
        turnStep = Math.PI / taps.length; // Half the preamble's resolution.
        int trials = 2 * (int) Math.round(timing.largestTurn() / turnStep) + 1;
        segmentStarts = new int[count];
        segmentTaps = new float[count][];
        trialWeights = new float[trials][2 * count];
        for (int s = 0; s < count; s++) {
            segmentStarts[s] = s * taps.length / count;
            segmentTaps[s] = Arrays.copyOfRange(taps, segmentStarts[s], (s + 1) * taps.length / count);
            for (int trial = 0; trial < trials; trial++) {
                double phase = turnOf(trial, trials) * (segmentStarts[s] + segmentTaps[s].length / 2.0);
                trialWeights[trial][s] = (float) Math.cos(phase);
                trialWeights[trial][count + s] = (float) Math.sin(phase);
            }
        }
        segments = new float[count][2 * hop];
        trialScores = new float[trials][hop];
        sum = new float[2 * hop];
        scores = new float[hop];
        // A whitened packet spreads unit energy over its length, of which the preamble holds its share.
        float energy = 0;
        for (float tap : taps) {
            energy += tap * tap;
        }
        leastScore = LEAST_SHARE
                * energy
                * timing.layout().preambleChips()
                / timing.layout().chips();
    }

    private double turnOf(int trial, int trials) {
        return (trial - (trials - 1) / 2.0) * turnStep;
    }

    /** The preamble, starting on a frame's edge, averaged over each frame. */
    private static float[] taps(Timing timing) {
        float[] taps = new float[(int) Math.ceil(timing.preambleFrames())];
        for (int chip = 0; chip < timing.layout().preambleChips(); chip++) {
            double from = chip * timing.chipFrames();
            double to = from + timing.chipFrames();
            for (int t = (int) from; t < Math.min(to, taps.length); t++) {
                taps[t] += (float) (LineCode.symbol(timing.layout().preambleChip(chip))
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
        turn = turnOf(trial, trialScores.length);
        Arrays.fill(scores, Math.max(0, best - 1), Math.min(hop, best + 2), 0);
        return true;
    }

    /** The peak's frame in the window. */
    int start() {
        return start;
    }

    /** The peak's frequency error, in radians a frame. */
    double turn() {
        return turn;
    }
}
