package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the room under which some responses are likeliest, determinant included. Each response comes with the direction
 * of its direct path. That path's delay is sought anew for each room, since a room with more echoes puts it earlier.
 */
final class EchoFit {
    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    private final int tones;
    private final EchoModels models;
    private final boolean backscatter;
    private final TurnedResponse turned;
    private final DelayScan scan;
    private final Entry[] entries;
    private final IntToDoubleFunction evidence = this::logEvidence;
    private double peak;

    private static final class Entry {
        final ToneMatrix products;
        final ToneMatrix beamProducts;
        double firstTurns;
        double noiseShare;

        /** This is 0 while the entry holds no response. */
        int trials;

        Entry(int tones) {
            products = new ToneMatrix(tones);
            beamProducts = new ToneMatrix(tones);
        }
    }

    EchoFit(int tones, int antennas, EchoModels models, boolean backscatter, int responses, int mostTrials) {
        this.tones = tones;
        this.models = models;
        this.backscatter = backscatter;
        turned = new TurnedResponse(tones, antennas);
        scan = new DelayScan(tones, mostTrials);
        entries = new Entry[responses];
        Arrays.setAll(entries, unused -> new Entry(tones));
    }

    void clear() {
        for (Entry entry : entries) {
            entry.trials = 0;
        }
    }

    /** Takes a response whose direct path lies within so many of {@link DelayScan}'s steps of a delay. */
    void set(int index, MeanResponse mean, Wavefront from, double aroundTurns, int stepsBefore, int stepsAfter) {
        Entry entry = entries[index];
        entry.firstTurns = aroundTurns - (double) stepsBefore / (tones * STEPS);
        entry.trials = stepsBefore + stepsAfter + 1;
        entry.noiseShare = mean.noiseShare();
        entry.products.clear();
        entry.beamProducts.clear();
        turned.set(mean, entry.firstTurns, from.leadTurns);
        turned.addOwnProducts(entry.products);
        turned.addBeamProducts(from.phaseRadians, entry.beamProducts);
    }

    int likeliestRoom(int firstGuess) {
        return models.climbStraight(firstGuess, evidence);
    }

    /** Returns the likeliest delay of one response's direct path, in turns of the unambiguous delay. */
    double edgeTurns(int index, int room) {
        Entry entry = entries[index];
        return entry.firstTurns + findPeak(entry, models.get(room, entry.noiseShare, backscatter)) / (tones * STEPS);
    }

    private double logEvidence(int room) {
        double sum = 0;
        for (Entry entry : entries) {
            if (entry.trials > 0) {
                EchoModel model = models.get(room, entry.noiseShare, backscatter);
                findPeak(entry, model);
                sum += peak - model.logDeterminant;
            }
        }
        return sum;
    }

    /** Returns the peak's place in steps, by a parabola through the best trial and its neighbours, and keeps its value. */
    private double findPeak(Entry entry, EchoModel model) {
        scan.clear();
        scan.add(model.diffuse, entry.products);
        scan.add(model.beam, entry.beamProducts);
        scan.evaluate(entry.trials);
        int best = 1;
        for (int t = 2; t < entry.trials - 1; t++) {
            best = scan.re(t) > scan.re(best) ? t : best;
        }
        double slope = (scan.re(best + 1) - scan.re(best - 1)) / 2.0;
        double curvature = 2.0 * scan.re(best) - scan.re(best - 1) - scan.re(best + 1);
        double offset = curvature > 0 ? Math.max(-1, Math.min(1, slope / curvature)) : 0;
        peak = scan.re(best) + offset * (slope - curvature * offset / 2);
        return best + offset;
    }
}
