package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/**
 * Scores each start time of a hop by how much of the preamble's energy the subspace can imitate, at the best of several
 * frequency errors. The preamble is correlated in segments too short for that error to matter. A trial frequency θ adds the
 * segments zₛ with other phases, and |Σ zₛ exp(−jθs)|² = R₀ + 2 Re Σ Rₗ exp(−jθl), where Rₗ = Σ conj(zₛ) · zₛ₊ₗ. So
 * the products are summed over all the series first, and each frequency is tried once.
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
    private final int segmentFrames;
    private final float[][] segmentTaps;
    private final float[][] trialWeights;
    private final SeriesGram gram;
    private final Crew crew;
    private final Crew.Work scanSome = this::scanSome;
    private final Scratch[] scratches;

    /** Each task's share of the products Rₗ. They are added in a fixed order, into the first. */
    private final float[][][] taskProducts;

    /** For each trial frequency, a row whose real parts are the scores. */
    private final float[][] trialScores;

    private final float[] scores;
    private final float leastScore;

    private static final class Scratch {
        final float[] whitened;
        final float[][] segments;

        Scratch(Timing timing, int count) {
            whitened = new float[2 * timing.window()];
            segments = new float[count][2 * timing.hop()];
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
        double longest = Math.max(timing.chipFrames(), SEGMENT_RADIANS / span.frequencyOffset());
        segmentFrames = (int) Math.round(taps.length / Math.ceil(taps.length / Math.min(longest, taps.length)));
        int count = (taps.length + segmentFrames - 1) / segmentFrames;
        scannedFrames = Math.min(timing.window(), Rows.wholeVectors(margin + hop + taps.length));
        trialStep = frequencyStep(timing);
        int trials = 2 * (int) Math.round(span.frequencyOffset() / trialStep) + 1;
        segmentTaps = new float[count][];
        trialWeights = new float[trials][2 * count];
        for (int s = 0; s < count; s++) {
            segmentTaps[s] =
                    Arrays.copyOfRange(taps, s * segmentFrames, Math.min(taps.length, (s + 1) * segmentFrames));
            for (int trial = 0; trial < trials; trial++) {
                double phase = offsetOf(trial, trials) * s * segmentFrames;
                trialWeights[trial][s] = (float) (s == 0 ? 1 : 2 * Math.cos(phase));
                trialWeights[trial][count + s] = (float) (2 * Math.sin(phase));
            }
        }
        scratches = new Scratch[crew.members()];
        Arrays.setAll(scratches, member -> new Scratch(timing, count));
        taskProducts = new float[MOST_TASKS][count][2 * hop];
        trialScores = new float[trials][2 * hop];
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
        float[][] products = taskProducts[0];
        for (int task = 1; task < tasks(); task++) {
            for (int lag = 0; lag < products.length; lag++) {
                kernels.addScaled(products[lag], taskProducts[task][lag], 0, hop, 1, 0);
            }
        }
        Arrays.fill(scores, 0);
        for (int trial = 0; trial < trialScores.length; trial++) {
            float[] total = trialScores[trial];
            Arrays.fill(total, 0);
            kernels.combine(total, products, trialWeights[trial], 0, products.length);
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
        for (float[] products : taskProducts[task]) {
            Arrays.fill(products, 0);
        }
        for (int i = task; i < gram.rank(); i += tasks()) {
            gram.whiten(i, member, own.whitened, scannedFrames);
            for (int s = 0; s < segmentTaps.length; s++) {
                kernels.correlate(own.whitened, margin + s * segmentFrames, segmentTaps[s], own.segments[s], hop);
                kernels.addPower(taskProducts[task][0], own.segments[s], hop);
            }
            for (int lag = 1; lag < segmentTaps.length; lag++) {
                kernels.addLagProducts(taskProducts[task][lag], own.segments, lag);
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
