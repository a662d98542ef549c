package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;

/**
 * Learns the room from the carriers, and finds each carrier's leading edge. The carriers come from known directions and
 * are strong, so they show the echoes' power and decay: those of the likeliest model. Each edge is then the likeliest
 * delay of a direct path under that model.
 */
final class CarrierReference {
    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    private final int tones;
    private final double spacingPerCarrier;
    private final EchoModels models;
    private final TurnedResponse turned;
    private final DelayScan scan;
    private final ToneMatrix products;
    private final ToneMatrix beamProducts;
    private final MeanResponse[] means;
    private final boolean[] present;
    private final double[] phaseRadians;
    private final double[] edgeTurns;
    private final boolean[] tried = new boolean[EchoModels.ROOMS];
    private final int leadSteps;

    private int room;

    /** Takes each carrier's phase from element to element, and how far before its mean delay its edge may lie. */
    CarrierReference(Waveform waveform, int antennas, EchoModels models, double[] phaseRadians, int leadSteps) {
        tones = waveform.subcarriers();
        spacingPerCarrier = waveform.spacingHz() / waveform.centerHz();
        this.models = models;
        this.phaseRadians = phaseRadians.clone();
        this.leadSteps = leadSteps;
        turned = new TurnedResponse(tones, antennas);
        scan = new DelayScan(tones, leadSteps + 2 * STEPS);
        products = new ToneMatrix(tones);
        beamProducts = new ToneMatrix(tones);
        means = new MeanResponse[phaseRadians.length];
        Arrays.setAll(means, tx -> new MeanResponse(tones, antennas));
        present = new boolean[means.length];
        edgeTurns = new double[means.length];
    }

    void load(PacketCfr packet) {
        room = EchoModels.FIRST_GUESS;
        double noiseShare = 0;
        int count = 0;
        for (int tx = 0; tx < means.length; tx++) {
            present[tx] = means[tx].load(packet.carrier(tx));
            if (present[tx]) {
                edgeTurns[tx] = findEdge(tx, means[tx].meanDelayTurns(), leadSteps, STEPS / 2);
                noiseShare = Math.max(noiseShare, LikelihoodEstimator.noiseShare(means[tx]));
                count++;
            }
        }
        products.clear();
        beamProducts.clear();
        for (int tx = 0; tx < means.length; tx++) {
            if (present[tx]) {
                addProducts(tx, edgeTurns[tx]);
            }
        }
        climb(noiseShare, count);
        for (int tx = 0; tx < means.length && room != EchoModels.FIRST_GUESS; tx++) {
            if (present[tx]) {
                edgeTurns[tx] = findEdge(tx, edgeTurns[tx], STEPS, STEPS / 2);
            }
        }
    }

    boolean present(int transmitter) {
        return present[transmitter];
    }

    /** In turns of the unambiguous delay. */
    double edgeTurns(int transmitter) {
        return edgeTurns[transmitter];
    }

    /** An index of {@link EchoModels}. */
    int room() {
        return room;
    }

    private void addProducts(int tx, double delayTurns) {
        turned.set(means[tx], delayTurns, phaseRadians[tx] / (2 * Math.PI) * spacingPerCarrier);
        turned.addProducts(0, products);
        turned.addBeamProducts(phaseRadians[tx], beamProducts);
    }

    private double findEdge(int tx, double aroundTurns, int stepsBefore, int stepsAfter) {
        double firstTurns = aroundTurns - (double) stepsBefore / (tones * STEPS);
        products.clear();
        beamProducts.clear();
        addProducts(tx, firstTurns);
        EchoModel model = models.carrier(room, LikelihoodEstimator.noiseShare(means[tx]));
        scan.clear();
        scan.add(model.diffuse, products);
        scan.add(model.beam, beamProducts);
        int trials = stepsBefore + stepsAfter + 1;
        scan.evaluate(trials);
        int best = 1;
        for (int t = 2; t < trials - 1; t++) {
            best = scan.re(t) > scan.re(best) ? t : best;
        }
        double curvature = 2.0 * scan.re(best) - scan.re(best - 1) - scan.re(best + 1);
        double offset = curvature > 0
                ? Math.max(-1, Math.min(1, (scan.re(best + 1) - scan.re(best - 1)) / (2 * curvature)))
                : 0;
        return firstTurns + (best + offset) / (tones * STEPS);
    }

    /** Walks the grid of rooms uphill, with the products of all carriers summed at their edges. */
    private void climb(double noiseShare, int carriers) {
        Arrays.fill(tried, false);
        double best = score(room, noiseShare, carriers);
        for (int from = -1; from != room; ) {
            from = room;
            for (int direction = 0; direction < 4; direction++) {
                int next = EchoModels.neighbour(from, direction);
                double score = next < 0 || tried[next] ? best : score(next, noiseShare, carriers);
                if (score > best) {
                    best = score;
                    room = next;
                }
            }
        }
    }

    private double score(int trial, double noiseShare, int carriers) {
        tried[trial] = true;
        EchoModel model = models.carrier(trial, noiseShare);
        scan.clear();
        scan.add(model.diffuse, products);
        scan.add(model.beam, beamProducts);
        scan.evaluate(1);
        return scan.re(0) - carriers * model.logDeterminant;
    }
}
