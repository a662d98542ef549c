package io.scatterloc.localization.learning;

import io.scatterloc.localization.direct.PacketLikelihood;
import io.scatterloc.localization.direct.Posterior;
import io.scatterloc.localization.direct.ReceiverView;
import io.scatterloc.model.calibration.SurveyedPlace;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The likelihood of the shared terms: the product over spots of each one's likelihood, averaged over the places where
 * it could be. Taking each spot's best place instead would reward terms that only make the posteriors sharp.
 */
final class Marginal {
    /** A surveyed tag is taken to be where it is said to be nine times in ten, and anywhere otherwise. */
    private static final double SURVEY_TRUST = 0.9;

    /** Cells with less of a spot's posterior than this are left out of its slopes. */
    private static final double LEAST_MASS = 2e-3;

    /** The step of the central differences, in metres or radians. It is well inside the sharpest peak of a likelihood. */
    private static final double STEP = 0.004;

    /**
     * The links count this many times as much as in a fix, which is nearly in full. A likelihood with a low exponent is
     * no density, and its mean over the area favours terms that only make the posteriors broad.
     */
    private static final double LINK_WEIGHT = 2;

    /** A surveyed tag whose height is unknown is tried at this many heights. A bare room needs fine steps. */
    private static final int HEIGHTS = 128;

    private final Area area;
    private final Terms layout;
    private final Steering stated;
    private final PacketLikelihood likelihood;
    private final ReceiverView view;
    private final Posterior posterior;

    /** This multiplies each spot's log-likelihood. It is above 1 where the links agree better than the echo model expects. */
    double sharpness = 1;

    /** The logarithm of the likelihood, and the places where each spot may be. */
    record Value(double logLikelihood, List<List<Posterior.Sample>> places) {}

    Marginal(Site site, Receiver receiver, Terms layout) {
        this.layout = layout;
        area = site.area();
        stated = new Steering(receiver, site.backscatterHz());
        likelihood = new PacketLikelihood(site);
        view = likelihood.receiver(site.receivers().indexOf(receiver));
        posterior = new Posterior(site, likelihood);
    }

    /**
     * Makes the likelihood for the spots' {@linkplain Spot#envelope envelopes}. Ranges alone have no lobes and hardly see
     * height, so one level of the coarsest grid serves, as for a line.
     */
    static Marginal ofRanges(Site site, Receiver receiver, Terms layout) {
        AntennaArray array = receiver.array();
        Receiver plain = receiver.withAntennas(
                receiver.position(),
                new AntennaArray(
                        array.elements(), CentredArray.NOMINAL_SPACING_M, array.axisRadians(), array.facing()));
        Area level = new Area(site.area().min(), site.area().max());
        return new Marginal(
                new Site(
                        level,
                        site.waveform(),
                        site.tag(),
                        site.clocks(),
                        site.transmitters(),
                        List.of(plain),
                        site.processing()),
                plain,
                layout);
    }

    /** Each spot counts by its weight. */
    Value at(List<Spot> spots, double[] weights, double[] terms) {
        aim(terms);
        double sum = 0;
        List<List<Posterior.Sample>> places = new ArrayList<>();
        for (int i = 0; i < spots.size(); i++) {
            List<Posterior.Sample> samples = new ArrayList<>();
            sum += sharpness * weights[i] * weigh(spots.get(i), samples);
            places.add(samples);
        }
        return new Value(sum, places);
    }

    /** Returns the slope of each spot's log-likelihood along one term, which is the posterior's mean of that slope. */
    double[] slopes(List<Spot> spots, double[] terms, Value value, int term) {
        double[] slopes = new double[spots.size()];
        for (int sign = -1; sign <= 1; sign += 2) {
            double[] moved = terms.clone();
            moved[term] += sign * STEP;
            aim(moved);
            for (int i = 0; i < slopes.length; i++) {
                slopes[i] += sharpness
                        * sign
                        * meanLogLikelihood(spots.get(i), value.places().get(i))
                        / (2 * STEP);
            }
        }
        return slopes;
    }

    /** Returns the median spot's {@linkplain Posterior#deficit deficit} over that which the echo model expects of it. */
    double disagreement(List<Spot> spots, double[] terms) {
        aim(terms);
        return spots.stream()
                .mapToDouble(spot -> {
                    load(spot);
                    double expected = Math.max(1, likelihood.measurements() - (area.solvesHeight() ? 3 : 2)) / 2.0;
                    return posterior.weigh() ? posterior.deficit() / expected : Double.POSITIVE_INFINITY;
                })
                .sorted()
                .toArray()[spots.size() / 2];
    }

    private double weigh(Spot spot, List<Posterior.Sample> samples) {
        load(spot);
        if (!posterior.weigh() || !posterior.temper(LINK_WEIGHT)) {
            return 0;
        }
        double anywhere = posterior.logEvidence();
        double total = anywhere;
        if (spot.surveyed().isPresent()) {
            List<Point> column = column(spot.surveyed().get());
            double[] there = column.stream()
                    .mapToDouble(place -> Math.log(SURVEY_TRUST / column.size()) + logLikelihood(place))
                    .toArray();
            anywhere += Math.log(1 - SURVEY_TRUST);
            total = Arrays.stream(there).reduce(anywhere, Marginal::logOfSum);
            for (int i = 0; i < there.length; i++) {
                samples.add(new Posterior.Sample(column.get(i), Math.exp(there[i] - total)));
            }
        }
        double share = Math.exp(anywhere - total);
        for (Posterior.Sample sample : posterior.samples(LEAST_MASS / share)) {
            samples.add(new Posterior.Sample(sample.place(), share * sample.mass()));
        }
        return total;
    }

    /** Returns the points at which a surveyed tag is if the survey is right. Its samples start with these. */
    List<Point> column(SurveyedPlace place) {
        return IntStream.range(0, place.heightKnown() ? 1 : HEIGHTS)
                .mapToObj(i ->
                        place.orAtHeight(area.lowestM() + (i + 0.5) / HEIGHTS * (area.highestM() - area.lowestM())))
                .toList();
    }

    private static double logOfSum(double oneLog, double otherLog) {
        return Math.max(oneLog, otherLog) + Math.log1p(Math.exp(-Math.abs(oneLog - otherLog)));
    }

    private double meanLogLikelihood(Spot spot, List<Posterior.Sample> samples) {
        load(spot);
        double sum = 0;
        double mass = Double.MIN_NORMAL;
        for (Posterior.Sample sample : samples) {
            sum += sample.mass() * logLikelihood(sample.place());
            mass += sample.mass();
        }
        return sum / mass;
    }

    private double logLikelihood(Point place) {
        return -LINK_WEIGHT * likelihood.exponent() * Math.log(likelihood.misfit(place.x(), place.y(), place.z()));
    }

    private void aim(double[] terms) {
        view.aim(stated.behind(layout.phaseRadians(terms)).trimmed(layout.trim(terms)), layout.biasM(terms));
    }

    private void load(Spot spot) {
        view.clear();
        spot.links().forEach(view::add);
    }
}
