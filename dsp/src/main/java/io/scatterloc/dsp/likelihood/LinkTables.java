package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;

/** Tabulates a link's log-likelihood over every range that the area allows. One thread uses an instance. */
public final class LinkTables {
    /** The models are matrices over tones, and their cost grows with the square. */
    public static final int MOST_TONES = 128;

    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    final EchoModels models;

    private final Waveform waveform;
    private final Steering steering;
    private final double marginM;
    private final double stepM;
    private final double[] baselineM;
    private final int[] knots;
    private final Wavefront broadside;
    private final TurnedResponse turned;
    private final DelayScan scan;

    /** The tables reach {@code marginCells} resolution cells beyond the possible ranges, on both sides. */
    public LinkTables(Site site, Receiver receiver, Steering steering, double marginCells) {
        waveform = site.waveform();
        this.steering = steering;
        int tones = waveform.subcarriers();
        if (tones > MOST_TONES) {
            throw new BadInputException("the direct locator takes up to " + MOST_TONES
                    + " subcarriers, and the site has " + tones + "; choose another locator");
        }
        stepM = waveform.resolutionM() / STEPS;
        marginM = marginCells * waveform.resolutionM();
        baselineM = new double[site.transmitters().size()];
        knots = new int[baselineM.length];
        for (int tx = 0; tx < baselineM.length; tx++) {
            Point at = site.transmitters().get(tx).position();
            baselineM[tx] = at.distanceTo(receiver.position());
            knots[tx] = (int) (2 * marginCells * STEPS)
                    + (int) ((site.area().longestPathM(at, receiver.position()) - baselineM[tx]) / stepM);
        }
        models = new EchoModels(tones, steering.elements());
        broadside = new Wavefront(waveform, steering.elements());
        turned = new TurnedResponse(tones, steering.elements());
        scan = new DelayScan(tones, mostKnots());
    }

    public EchoModels models() {
        return models;
    }

    /**
     * Returns a link's likelihood, with its peak not yet known. The beam's form is (1/M) Σ over pairs of elements of
     * exp(−jφ) times the form of the pair's products, with φ the phase of the pair's baseline.
     *
     * @param originTurns the delay of a tag on the baseline, in turns of the unambiguous delay
     * @param weight multiplies the log-likelihood
     */
    public LinkLikelihood tabulate(int tx, MeanResponse mean, double originTurns, int room, double weight) {
        return tabulate(tx, mean, originTurns, room, weight, broadside);
    }

    /**
     * Does the same for a tag in a known direction, whose wave reaches some elements sooner than others. Across a wide
     * array that is a tenth of a resolution cell, which would pass for an echo.
     */
    LinkLikelihood tabulate(
            int tx, MeanResponse mean, double originTurns, int room, double weight, Wavefront wavefront) {
        EchoModel model = models.get(room, mean.noiseShare() + wavefront.errorShare, true);
        int count = knots[tx];
        double firstTurns = originTurns - marginM / waveform.unambiguousRangeM();
        turned.set(mean, firstTurns + scan.middleTurns(count), wavefront.leadTurns);
        int terms = steering.terms();
        float[] coefficients = new float[count * terms];
        scan.clear();
        turned.addOwnForms(model.own, scan);
        scan.evaluate(count);
        scan.copyRe(count, 1, coefficients, 0, terms);
        for (int at = 0; at < coefficients.length; at += terms) {
            coefficients[at] = (float) (weight * (coefficients[at] - model.logDeterminant));
        }
        float factor = (float) (2 * weight / steering.elements());
        for (int baseline = 0; baseline < steering.baselines(); baseline++) {
            scan.clear();
            turned.addBaselineForms(steering, baseline, model.beam, scan);
            scan.evaluate(count);
            scan.copyRe(count, factor, coefficients, 1 + 2 * baseline, terms);
            scan.copyIm(count, factor, coefficients, 2 + 2 * baseline, terms);
        }
        return new LinkLikelihood(baselineM[tx] - marginM, stepM, terms, coefficients, 0);
    }

    double baselineM(int tx) {
        return baselineM[tx];
    }

    int mostKnots() {
        return Arrays.stream(knots).max().orElseThrow();
    }
}
