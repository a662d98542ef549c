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

    private static final int MOST_TASKS = 4;
    private static final int SERIES_PER_TASK = 8;

    private final Kernels kernels;
    private final ClockSpan span;
    private final int hop;
    private final int margin;
    private final int scannedFrames;
    private final double trialStep;
    private final int[] segmentStarts;
    private final float[][] segmentTaps;
    private final float[][] trialWeights;
    private final SeriesGram gram;
    private final Crew crew;
    private final Crew.Work scanSome = this::scanSome;
    private final Scratch[] scratches;

    /** Each task's share of the scores. They are added in a fixed order, into the first. */
    private final float[][][] taskScores;

    private final float[][] trialScores;
    private final float[] scores;
    private final float leastScore;

    private static final class Scratch {
        final float[] whitened;
        final float[][] segments;
        final float[] sum;

        Scratch(Timing timing, int count) {
            whitened = new float[2 * timing.window()];
            segments = new float[count][2 * timing.hop()];
            sum = new float[2 * timing.hop()];
        }
    }

    PreambleSearch(Kernels kernels, Timing timing, ClockSpan span, SeriesGram gram, Crew crew) {
        this.gram = gram;
        this.crew = crew;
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
        scannedFrames = Math.min(timing.window(), Rows.wholeVectors(margin + hop + taps.length));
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
        scratches = new Scratch[crew.members()];
        Arrays.setAll(scratches, member -> new Scratch(timing, count));
        taskScores = new float[MOST_TASKS][trials][hop];
        trialScores = taskScores[0];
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

    /** Scores the subspace as its Gram matrix was last measured. */
    void scan() {
        crew.share(tasks(), scanSome);
        Arrays.fill(scores, 0);
        for (int trial = 0; trial < trialScores.length; trial++) {
            float[] total = trialScores[trial];
            for (int task = 1; task < tasks(); task++) {
                float[] share = taskScores[task][trial];
                for (int t = 0; t < hop; t++) {
                    total[t] += share[t];
                }
            }
            for (int t = 0; t < hop; t++) {
                scores[t] = Math.max(scores[t], total[t]);
            }
        }
    }

    private int tasks() {
        return Math.min(MOST_TASKS, (gram.rank() + SERIES_PER_TASK - 1) / SERIES_PER_TASK);
    }

    private void scanSome(int task, int member) {
        Scratch own = scratches[member];
        for (float[] trial : taskScores[task]) {
            Arrays.fill(trial, 0);
        }
        for (int i = task; i < gram.rank(); i += tasks()) {
            gram.whiten(i, member, own.whitened, scannedFrames);
            for (int s = 0; s < segmentTaps.length; s++) {
                kernels.correlate(own.whitened, margin + segmentStarts[s], segmentTaps[s], own.segments[s], hop);
            }
            for (int trial = 0; trial < trialWeights.length; trial++) {
                Arrays.fill(own.sum, 0);
                kernels.combine(own.sum, own.segments, trialWeights[trial], 0, segmentTaps.length);
                kernels.addPower(taskScores[task][trial], own.sum, hop);
            }
        }
    }

    /**
     * Describes the highest peak that has not been taken since the scan, and returns its score. Returns 0 and takes none
     * if that is too low for a packet, or is not above {@code least}.
     */
    float takePeak(float least, Reading peak) {
        int best = 0;
        for (int t = 1; t < hop; t++) {
            best = scores[t] > scores[best] ? t : best;
        }
        float score = scores[best];
        if (!(score > Math.max(least, leastScore))) {
            return 0;
        }
        int trial = 0;
        while (trialScores[trial][best] < score) {
            trial++;
        }
        peak.start = margin + best;
        peak.frequencyOffset = offsetOf(trial, trialScores.length);
        peak.span = span;
        Arrays.fill(scores, Math.max(0, best - 1), Math.min(hop, best + 2), 0);
        return score;
    }
}
