package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import java.util.function.IntToDoubleFunction;

/**
 * Fits the echo model to responses whose direct paths come from known directions. It finds the room under which they are
 * likeliest, determinant included, and their common delay in a room. A room with more echoes puts that delay earlier.
 */
final class EchoFit {
    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    private final int tones;
    private final EchoModels models;
    private final boolean backscatter;
    private final TurnedResponse turned;
    private final DelayScan scan;
    private final ToneMatrix products;
    private final ToneMatrix beamProducts;
    private final int stepsBefore;
    private final int trials;
    private final float[] values;
    private final IntToDoubleFunction evidence = this::logEvidence;
    private int responses;
    private double noiseShare;
    private double peak;

    /** The direct paths lie within so many of {@link DelayScan}'s steps of the delays that are given with them. */
    EchoFit(int tones, int antennas, EchoModels models, boolean backscatter, int stepsBefore, int stepsAfter) {
        this.tones = tones;
        this.models = models;
        this.backscatter = backscatter;
        this.stepsBefore = stepsBefore;
        trials = stepsBefore + stepsAfter + 1;
        values = new float[trials];
        turned = new TurnedResponse(tones, antennas);
        scan = new DelayScan(tones, trials);
        products = new ToneMatrix(tones);
        beamProducts = new ToneMatrix(tones);
    }

    void clear() {
        products.clear();
        beamProducts.clear();
        responses = 0;
        noiseShare = 0;
    }

    /** Adds a response, with the rough delay of its direct path in turns of the unambiguous delay. */
    void add(MeanResponse mean, Wavefront from, double aroundTurns) {
        double firstTurns = aroundTurns - (double) stepsBefore / (tones * STEPS);
        turned.set(mean, firstTurns + scan.middleTurns(trials), from.leadTurns);
        turned.addOwnProducts(products);
        turned.addBeamProducts(from.phaseRadians, beamProducts);
        noiseShare = Math.max(noiseShare, mean.noiseShare());
        responses++;
    }

    int likeliestRoom(int firstGuess) {
        return models.climbStraight(firstGuess, evidence);
    }

    /** Returns how much later than their rough delays the direct paths are likeliest, in turns. */
    double lateTurns(int room) {
        return (findPeak(models.get(room, noiseShare, backscatter)) - stepsBefore) / (tones * STEPS);
    }

    private double logEvidence(int room) {
        EchoModel model = models.get(room, noiseShare, backscatter);
        findPeak(model);
        return peak - responses * model.logDeterminant;
    }

    /** Returns the peak's place in steps, by a parabola through the best trial and its neighbours, and keeps its value. */
    private double findPeak(EchoModel model) {
        scan.clear();
        scan.add(model.diffuse, products);
        scan.add(model.beam, beamProducts);
        scan.evaluate(trials);
        scan.copyRe(trials, 1, values, 0, 1);
        int best = 1;
        for (int t = 2; t < trials - 1; t++) {
            best = values[t] > values[best] ? t : best;
        }
        double slope = (values[best + 1] - values[best - 1]) / 2.0;
        double curvature = 2.0 * values[best] - values[best - 1] - values[best + 1];
        double offset = curvature > 0 ? Math.max(-1, Math.min(1, slope / curvature)) : 0;
        peak = values[best] + offset * (slope - curvature * offset / 2);
        return best + offset;
    }
}
