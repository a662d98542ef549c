package io.scatterloc.localization.learning;

import io.scatterloc.localization.direct.Posterior;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Fits what all tags share to tags at unknown places: a range bias for each transmitter, the channels' phases, and the
 * array's axis. Ranges come first, with the elements combined by power. They place the tags well enough to read the
 * phases, and then all terms are raised together. One thread uses an instance.
 */
public final class SiteFit {
    /** The links' tables must reach this many resolution cells beyond the possible ranges. */
    public static final double MARGIN_CELLS = 3;

    /** The common bias is sought this many resolution cells each way, in steps of an eighth. */
    private static final int BIAS_REACH_CELLS = 2;

    private static final int STEPS_PER_CELL = 8;

    /** An axis that was set by eye is within about 5°, which is this standard error. */
    private static final double AXIS_SIGMA_RADIANS = Math.toRadians(3);

    /** A path from 18° above or below the horizontal makes the array look this much smaller. */
    private static final double STRETCH_SIGMA = 0.05;

    /** A Gaussian of this width has the density of an even phase, 1 / 2π, at its middle. */
    private static final double PHASE_SIGMA_RADIANS = Math.sqrt(2 * Math.PI);

    /**
     * An echo that is too early to be resolved biases all tags of a region alike. So tags within about this many
     * resolution cells of each other share one tag's weight, and a crowd in one corner is no evidence for the rest.
     */
    private static final double REGION_CELLS = 0.15;

    /** A tape measure leaves a transmitter's range this uncertain, even where no echo shifts its carrier's edge. */
    private static final double SURVEY_SIGMA_M = 0.15;

    /** In a room of echoes alone, a carrier's edge is uncertain by this share of a resolution cell. */
    private static final double EDGE_SIGMA_CELLS = 0.15;

    /**
     * The scatter of few regions understates their errors. So the odds that a term needs in order to be kept rise from
     * even, at this many regions, to the given logarithm at none.
     */
    private static final double ENOUGH_REGIONS = 12;

    private static final double FEW_REGIONS_LOG_ODDS = 10;

    /** However well the links agree, they are trusted at most five times more than the echo model says. */
    private static final double LEAST_DISAGREEMENT = 0.2;

    /** Another axis is taken only if it is this much likelier, as a logarithm: about a thousand to one. */
    private static final double OTHER_AXIS_LOG_ODDS = 7;

    /** Another arrangement of the antennas is fitted in full only if the spots agree this much better on its phases. */
    private static final double RIVAL_AGREEMENT = 1.05;

    /** It must then be this much likelier, as a logarithm, since there are dozens to choose from. */
    private static final double MISWIRING_LOG_ODDS = 10;

    private final Site site;
    private final Receiver receiver;
    private final Terms layout;
    private final Marginal marginal;
    private final Marginal ofRanges;
    private final double[] priorMean;
    private final double[] priorSigma;
    private double[] terms;
    private double[] weights = new double[0];
    private Optional<Miswiring> miswiring = Optional.empty();

    /** Starts with nothing known. {@code echoShare} is the share of one leg's power that its echoes have. */
    public SiteFit(Site site, Receiver receiver, double echoShare) {
        this.site = site;
        this.receiver = receiver;
        layout = new Terms(site.transmitters().size(), receiver.array().elements());
        marginal = new Marginal(site, receiver, layout);
        ofRanges = Marginal.ofRanges(site, receiver, layout);
        terms = new double[layout.size()];
        priorMean = new double[terms.length];
        priorSigma = new double[terms.length];
        double cellM = site.waveform().resolutionM();
        set(priorSigma, layout.biases(), SURVEY_SIGMA_M + EDGE_SIGMA_CELLS * cellM * echoShare);
        priorSigma[Terms.COMMON_BIAS] = cellM;
        set(priorSigma, layout.phases(), PHASE_SIGMA_RADIANS);
        priorSigma[layout.stretch()] = layout.elements() > 1 ? STRETCH_SIGMA : 0;
        priorSigma[layout.axis()] = layout.elements() > 1 ? AXIS_SIGMA_RADIANS : 0;
    }

    /** Fits all terms with no guess. */
    public Mounting search(List<Spot> spots) {
        weights = evenWeights(spots);
        List<Spot> envelopes = spots.stream().map(Spot::envelope).toList();
        double[] start = new double[terms.length];
        double highest = Double.NEGATIVE_INFINITY;
        for (int step = -BIAS_REACH_CELLS * STEPS_PER_CELL; step <= BIAS_REACH_CELLS * STEPS_PER_CELL; step++) {
            double[] trial = new double[terms.length];
            trial[Terms.COMMON_BIAS] = step * site.waveform().resolutionM() / STEPS_PER_CELL;
            double value = ofRanges.at(envelopes, weights, trial).logLikelihood();
            if (value > highest) {
                highest = value;
                start = trial;
            }
        }
        Ascent best = new Ascent(ofRanges, envelopes, weights, start, priorMean, only(layout.biases()));
        weighByRegion(best.value);
        if (layout.elements() > 1) {
            PhaseStart phases = new PhaseStart(site, receiver, spots, best.value, layout.biasM(best.terms));
            PhaseStart.Trial anyAxis = phases.bestWithin(receiver.array(), Math.PI);
            double[] biases = best.terms;
            best = withBestAxis(spots, biases, phases, anyAxis);
            miswiring = miswiring(spots, biases, phases, anyAxis, best);
        }
        terms = best.terms;
        weighByRegion(best.value);
        return describe(spots, best, best);
    }

    /**
     * Goes on from {@link #search}, with the same spots tabulated anew. Terms that are more likely zero than not are set
     * to zero, so that the noise of a few tags cannot spoil hardware that was already right.
     */
    public Mounting settle(List<Spot> spots) {
        marginal.sharpness = 1 / Math.max(LEAST_DISAGREEMENT, Math.min(1, disagreement(spots)));
        Ascent full = new Ascent(marginal, spots, weights, terms, priorMean, priorSigma);
        Ascent kept = full;
        double[] sigma = priorSigma.clone();
        double doubt =
                FEW_REGIONS_LOG_ODDS * Math.max(0, 1 - Arrays.stream(weights).sum() / ENOUGH_REGIONS);
        int[][] groups = {layout.phases(), {layout.axis()}, {layout.stretch()}, layout.biases(), {Terms.COMMON_BIAS}};
        for (int[] group : groups) {
            if (group.length > 0
                    && sigma[group[0]] > 0
                    && priorMean[group[0]] == 0
                    && kept.logOddsOfZero(group) > -doubt) {
                double[] start = kept.terms.clone();
                set(start, group, 0);
                set(sigma, group, 0);
                kept = new Ascent(marginal, spots, weights, start, priorMean, sigma);
            } else if (group == groups[0] && group.length > 0) {
                // Channels whose phases differ were never matched, so there is nothing right to spoil.
                doubt = 0;
            }
        }
        return describe(spots, kept, full);
    }

    /** Returns the {@linkplain Mounting#disagreement disagreement} of the same spots tabulated anew, after {@link #search}. */
    public double disagreement(List<Spot> spots) {
        return marginal.disagreement(spots, terms);
    }

    /** Looks for other positions of the radios that explain the same spots far better, after {@link #search}. */
    public Optional<Misplacement> misplacement(List<Spot> spots) {
        return new PositionCheck(site, receiver, layout, spots, weights).find(terms, priorMean, priorSigma);
    }

    /** Returns the arrangement of the antennas that explained the spots far better in {@link #search}, if one did. */
    public Optional<Miswiring> miswiring() {
        return miswiring;
    }

    /** Fits the phases alone, for links whose biases have been taken out and an array whose turn is known. */
    public Mounting rephase(List<Spot> spots, ArrayTrim trim) {
        double[] start = new double[terms.length];
        weights = evenWeights(spots);
        Marginal.Value rough = ofRanges.at(spots.stream().map(Spot::envelope).toList(), weights, start);
        weighByRegion(rough);
        PhaseStart.Trial trial =
                new PhaseStart(site, receiver, spots, rough, layout.biasM(start)).with(receiver.array(), trim);
        Ascent ascent = new Ascent(marginal, spots, weights, with(start, trial), priorMean, only(layout.phases()));
        return describe(spots, ascent, ascent);
    }

    private Ascent withBestAxis(List<Spot> spots, double[] biases, PhaseStart phases, PhaseStart.Trial other) {
        PhaseStart.Trial near = phases.bestWithin(receiver.array(), AXIS_SIGMA_RADIANS);
        Ascent stated = new Ascent(marginal, spots, weights, with(biases, near), priorMean, priorSigma);
        if (Math.abs(other.trim().turnRadians()) > 2 * AXIS_SIGMA_RADIANS) {
            double[] mean = priorMean.clone();
            mean[layout.axis()] = other.trim().turnRadians();
            Ascent turned = new Ascent(marginal, spots, weights, with(biases, other), mean, priorSigma);
            if (turned.logPosterior() > stated.logPosterior() + OTHER_AXIS_LOG_ODDS) {
                priorMean[layout.axis()] = other.trim().turnRadians();
                return turned;
            }
        }
        return stated;
    }

    /** A wrong arrangement passes for loud echoes once the echo model has been fitted to it, so it is sought before. */
    private Optional<Miswiring> miswiring(
            List<Spot> spots, double[] biases, PhaseStart phases, PhaseStart.Trial stated, Ascent fitted) {
        record Rival(Miswiring wiring, double agreement) {}
        return Miswiring.of(receiver.array()).stream()
                .map(wiring -> new Rival(
                        wiring,
                        phases.with(wiring.applyTo(receiver.array()), ArrayTrim.NONE)
                                .agreement()))
                .max(Comparator.comparingDouble(Rival::agreement))
                .map(Rival::wiring)
                .filter(wiring -> {
                    Receiver other = receiver.withAntennas(receiver.position(), wiring.applyTo(receiver.array()));
                    PhaseStart.Trial trial = phases.bestWithin(other.array(), 2 * AXIS_SIGMA_RADIANS);
                    if (trial.agreement() < RIVAL_AGREEMENT * stated.agreement()) {
                        return false;
                    }
                    Marginal rewired = new Marginal(site.withReceivers(List.of(other)), other, layout);
                    Ascent rival = new Ascent(
                            rewired, spots, weights, with(biases, trial), new double[terms.length], priorSigma);
                    return rival.logPosterior() > fitted.logPosterior() + MISWIRING_LOG_ODDS;
                });
    }

    /** The uncertainties are those of the fit with every term free, since a term that was set to zero is no surer. */
    private Mounting describe(List<Spot> spots, Ascent kept, Ascent full) {
        DMatrixRMaj covariance = full.covariance;
        List<Mounting.Estimate> biases = new ArrayList<>();
        for (int tx = 0; tx < layout.transmitters(); tx++) {
            int own = layout.ownBias(tx);
            double variance = covariance.get(Terms.COMMON_BIAS, Terms.COMMON_BIAS)
                    + 2 * covariance.get(Terms.COMMON_BIAS, own)
                    + covariance.get(own, own);
            biases.add(new Mounting.Estimate(layout.biasM(kept.terms)[tx], Math.sqrt(variance)));
        }
        List<Mounting.Estimate> phases = new ArrayList<>(List.of(new Mounting.Estimate(0, 0)));
        Arrays.stream(layout.phases()).forEach(term -> phases.add(angle(kept, full, term)));
        List<Point> places = new ArrayList<>();
        List<Boolean> asSurveyed = new ArrayList<>();
        for (int i = 0; i < spots.size(); i++) {
            List<Posterior.Sample> samples = kept.value.places().get(i);
            List<Posterior.Sample> surveyed = samples.stream()
                    .limit(spots.get(i)
                            .surveyed()
                            .map(place -> marginal.column(place).size())
                            .orElse(0))
                    .toList();
            asSurveyed.add(surveyed.stream().mapToDouble(Posterior.Sample::mass).sum() > 0.5);
            places.add(mostCentral(asSurveyed.get(i) ? surveyed : samples));
        }
        int freeTerms = (int) IntStream.range(0, terms.length)
                .filter(term -> kept.covariance.get(term, term) > 0)
                .count();
        return new Mounting(
                biases,
                phases,
                angle(kept, full, layout.axis()),
                new Mounting.Estimate(
                        kept.terms[layout.stretch()], Math.sqrt(covariance.get(layout.stretch(), layout.stretch()))),
                places,
                asSurveyed,
                marginal.disagreement(spots, kept.terms),
                freeTerms,
                Arrays.stream(weights).sum());
    }

    private static Mounting.Estimate angle(Ascent kept, Ascent full, int term) {
        return new Mounting.Estimate(
                Math.IEEEremainder(kept.terms[term], 2 * Math.PI), Math.sqrt(full.covariance.get(term, term)));
    }

    /** Returns the sample with the least expected distance to the tag. A posterior that is spread too thin has none. */
    private Point mostCentral(List<Posterior.Sample> samples) {
        Point best = site.area().min();
        double least = Double.POSITIVE_INFINITY;
        for (Posterior.Sample candidate : samples) {
            double sum = samples.stream()
                    .mapToDouble(other -> other.mass() * other.place().distanceTo(candidate.place()))
                    .sum();
            if (sum < least) {
                least = sum;
                best = candidate.place();
            }
        }
        return best;
    }

    private static double[] evenWeights(List<Spot> spots) {
        return spots.stream().mapToDouble(unused -> 1).toArray();
    }

    private void weighByRegion(Marginal.Value value) {
        List<Point> places = value.places().stream().map(this::mostCentral).toList();
        double regionM = REGION_CELLS * site.waveform().resolutionM();
        weights = places.stream()
                .mapToDouble(place -> 1
                        / places.stream()
                                .mapToDouble(other -> Math.exp(-Math.pow(place.distanceTo(other) / regionM, 2) / 2))
                                .sum())
                .toArray();
    }

    private double[] with(double[] start, PhaseStart.Trial trial) {
        double[] all = start.clone();
        for (int m = 1; m < layout.elements(); m++) {
            all[layout.phase(m)] = trial.phaseRadians().get(m);
        }
        all[layout.axis()] = trial.trim().turnRadians();
        all[layout.stretch()] = trial.trim().stretch();
        return all;
    }

    /** Returns the prior's widths with every other term held. */
    private double[] only(int[] group) {
        double[] sigma = new double[priorSigma.length];
        Arrays.stream(group).forEach(term -> sigma[term] = priorSigma[term]);
        return sigma;
    }

    private static void set(double[] values, int[] group, double value) {
        Arrays.stream(group).forEach(term -> values[term] = value);
    }
}
