package io.scatterloc.dsp.likelihood;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.LineArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Gives each link a likelihood over range and angle, where the other estimators pick one pair. The range and angle that
 * it reports are that likelihood's peak. One thread uses an instance, and a result depends on its packet alone.
 */
public final class LikelihoodEstimator {
    /** The models are matrices over tones, and their cost grows with the square. */
    private static final int MOST_TONES = 128;

    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    /** Ranges a little outside the possible ones are kept, so that the interpolation has neighbours. */
    private static final int MARGIN_STEPS = 4;

    /** The peak is sought on this many angles for each element, and then by halving steps. */
    private static final int ANGLES_PER_ELEMENT = 4;

    private static final int HALVINGS = 8;

    /** A link whose mean is more noise than this says nothing. */
    private static final double MOST_NOISE_SHARE = 0.8;

    private final List<Transmitter> transmitters;
    private final int tones;
    private final int antennas;
    private final int terms;
    private final double stepM;
    private final double phasePerSine;
    private final double[] baselineM;
    private final int[] knots;
    private final EchoModels models;
    private final CarrierReference reference;
    private final MeanResponse mean;
    private final TurnedResponse turned;
    private final DelayScan scan;
    private final ToneMatrix products;
    private final float[] coarseHarmonics;
    private final float[] harmonics;

    public LikelihoodEstimator(Site site, Receiver receiver) {
        Waveform waveform = site.waveform();
        LineArray array = receiver.array();
        transmitters = site.transmitters();
        tones = waveform.subcarriers();
        if (tones > MOST_TONES) {
            throw new BadInputException("the direct locator takes up to " + MOST_TONES
                    + " subcarriers, and the site has " + tones + "; choose another locator");
        }
        antennas = array.elements();
        terms = 2 * antennas - 1;
        stepM = waveform.unambiguousRangeM() / (tones * STEPS);
        double phasePerHz = 2 * Math.PI * array.spacingM() / SPEED_OF_LIGHT_M_PER_S;
        phasePerSine = phasePerHz * (waveform.centerHz() + site.tag().shiftHz());
        baselineM = new double[transmitters.size()];
        knots = new int[baselineM.length];
        double[] carrierPhases = new double[baselineM.length];
        for (int tx = 0; tx < baselineM.length; tx++) {
            Point at = transmitters.get(tx).position();
            baselineM[tx] = at.distanceTo(receiver.position());
            knots[tx] = 2 * MARGIN_STEPS
                    + (int) ((site.area().longestPathM(at, receiver.position()) - baselineM[tx]) / stepM);
            carrierPhases[tx] = phasePerHz * waveform.centerHz() * receiver.sineToward(at);
        }
        int mostKnots = Arrays.stream(knots).max().orElseThrow();
        models = new EchoModels(tones, antennas);
        reference = new CarrierReference(
                waveform, antennas, models, carrierPhases, Math.max(mostKnots, Math.max(STEPS, tones * STEPS / 8)));
        mean = new MeanResponse(tones, antennas);
        turned = new TurnedResponse(tones, antennas);
        scan = new DelayScan(tones, mostKnots);
        products = new ToneMatrix(tones);
        harmonics = new float[terms];
        coarseHarmonics = new float[ANGLES_PER_ELEMENT * antennas * terms];
        for (int a = 0; a < ANGLES_PER_ELEMENT * antennas; a++) {
            LinkLikelihood.harmonics(coarsePhase(a), antennas, coarseHarmonics, a * terms);
        }
    }

    /** The share of a mean's power that is noise. */
    static double noiseShare(MeanResponse mean) {
        return mean.noisePower() / (mean.count() * mean.power());
    }

    /** A link for each transmitter that shows in both bands, in the site's order. */
    public List<Link> estimate(PacketCfr packet) {
        reference.load(packet);
        List<Link> links = new ArrayList<>(knots.length);
        for (int tx = 0; tx < knots.length; tx++) {
            if (reference.present(tx)
                    && mean.load(packet.backscatter(tx))
                    && mean.count() > 1
                    && noiseShare(mean) < MOST_NOISE_SHARE) {
                links.add(atPeak(tx, coefficients(tx)));
            }
        }
        return links;
    }

    /** The beam's form is (1/M) Σ over element lags l of exp(−jlφ) times the form of the products at that lag. */
    private float[] coefficients(int tx) {
        EchoModel model = models.backscatter(reference.room(), noiseShare(mean));
        turned.set(mean, reference.edgeTurns(tx) - (double) MARGIN_STEPS / (tones * STEPS), 0);
        float[] coefficients = new float[knots[tx] * terms];
        for (int lag = 0; lag < antennas; lag++) {
            products.clear();
            turned.addProducts(lag, products);
            scan.clear();
            scan.add(model.beam, products);
            scan.scale((lag == 0 ? 1f : 2f) / antennas);
            if (lag == 0) {
                scan.add(model.diffuse, products);
            }
            scan.evaluate(knots[tx]);
            for (int k = 0; k < knots[tx]; k++) {
                coefficients[k * terms + Math.max(0, 2 * lag - 1)] = scan.re(k);
                if (lag > 0) {
                    coefficients[k * terms + 2 * lag] = scan.im(k);
                }
            }
        }
        return coefficients;
    }

    private double coarsePhase(int index) {
        return 2 * Math.PI * ((double) index / (ANGLES_PER_ELEMENT * antennas) - 0.5);
    }

    private Link atPeak(int tx, float[] coefficients) {
        double firstM = baselineM[tx] - MARGIN_STEPS * stepM;
        LinkLikelihood likelihood =
                new LinkLikelihood(firstM, stepM, antennas, coefficients, 0, EchoModels.echoShare(reference.room()));
        int coarse = coarsePeak(coefficients);
        int angles = ANGLES_PER_ELEMENT * antennas;
        int knot = coarse / angles;
        double rangeM = firstM + knot * stepM;
        double phase = coarsePhase(coarse % angles);
        double best = value(likelihood, rangeM, phase);
        for (int halvings = 0, moves = 0; halvings < HALVINGS && moves < 8 * HALVINGS; moves++) {
            double scale = 0.5 / (1 << halvings);
            double before = best;
            for (int way = 0; way < (antennas > 1 ? 4 : 2); way++) {
                double sign = way % 2 == 0 ? scale : -scale;
                double trialM = rangeM + (way < 2 ? sign * stepM : 0);
                double trialPhase = phase + (way < 2 ? 0 : sign * 2 * Math.PI / angles);
                double trial = value(likelihood, trialM, trialPhase);
                if (trial > best) {
                    best = trial;
                    rangeM = trialM;
                    phase = trialPhase;
                }
            }
            halvings += best > before ? 0 : 1;
        }
        double sine = Math.max(-1, Math.min(1, Math.IEEEremainder(phase, 2 * Math.PI) / phasePerSine));
        return new Link(
                transmitters.get(tx).id(),
                Math.max(baselineM[tx], rangeM),
                antennas > 1 ? OptionalDouble.of(Math.asin(sine)) : OptionalDouble.empty(),
                mean.snrDb(),
                Optional.of(likelihood.withPeak(best)),
                Optional.of(mean.compact(reference.edgeTurns(tx))));
    }

    /** The best pair of a knot and a coarse angle, as knot · angles + angle. Every other knot is enough. */
    private int coarsePeak(float[] coefficients) {
        int angles = ANGLES_PER_ELEMENT * antennas;
        int best = 0;
        float highest = Float.NEGATIVE_INFINITY;
        for (int k = 0; k < coefficients.length / terms; k += 2) {
            for (int a = 0; a < angles; a++) {
                float value = 0;
                for (int i = 0; i < terms; i++) {
                    value += coefficients[k * terms + i] * coarseHarmonics[a * terms + i];
                }
                if (value > highest) {
                    highest = value;
                    best = k * angles + a;
                }
            }
        }
        return best;
    }

    private double value(LinkLikelihood likelihood, double rangeM, double phase) {
        LinkLikelihood.harmonics(phase, antennas, harmonics, 0);
        return likelihood.at(rangeM, harmonics, 0);
    }
}
