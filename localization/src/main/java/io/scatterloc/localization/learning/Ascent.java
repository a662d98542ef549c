package io.scatterloc.localization.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/**
 * Climbs the {@link Marginal} likelihood times a Gaussian prior by the method of Berndt, Hall, Hall and Hausman. The
 * scatter of the spots' slopes stands in for the curvature. It also gives the terms' covariance, from the data and not
 * from the echo model's claims.
 */
final class Ascent {
    private static final int MOST_STEPS = 15;

    /** The climb ends when a step promises less than this, which is a seventh of a standard error. */
    private static final double LEAST_GAIN = 0.01;

    /** The likelihood is summed over cells that change with the terms, so it cannot confirm a gain smaller than this. */
    private static final double CONFIRMABLE_GAIN = 0.1;

    private static final int MOST_HALVINGS = 4;
    private static final int MOST_DOUBLINGS = 4;

    final double[] terms;
    Marginal.Value value;

    /** The rows and columns of the terms that are held are zero. */
    final DMatrixRMaj covariance;

    private final Marginal marginal;
    private final List<Spot> spots;
    private final double[] weights;
    private final double[] priorMean;
    private final double[] priorSigma;
    private final int[] free;

    /** Climbs from a start. A term whose prior has no width is held where it starts. */
    Ascent(
            Marginal marginal,
            List<Spot> spots,
            double[] weights,
            double[] start,
            double[] priorMean,
            double[] priorSigma) {
        this.marginal = marginal;
        this.spots = spots;
        this.weights = weights;
        this.priorMean = priorMean.clone();
        this.priorSigma = priorSigma.clone();
        terms = start.clone();
        free = IntStream.range(0, terms.length)
                .filter(term -> priorSigma[term] > 0)
                .toArray();
        covariance = new DMatrixRMaj(terms.length, terms.length);
        value = marginal.at(spots, weights, terms);
        boolean rising = free.length > 0;
        for (int step = 0; step < MOST_STEPS && rising; step++) {
            rising = step();
        }
    }

    double logPosterior() {
        return logPosterior(value, terms);
    }

    /**
     * Returns the logarithm of the Bayes factor for some terms being exactly zero. By Savage and Dickey, it is the
     * density of their posterior at zero over that of their prior.
     */
    double logOddsOfZero(int... group) {
        SimpleMatrix spread = new SimpleMatrix(group.length, group.length);
        SimpleMatrix offset = new SimpleMatrix(group.length, 1);
        double logOdds = 0;
        for (int i = 0; i < group.length; i++) {
            offset.set(i, terms[group[i]]);
            logOdds += Math.log(priorSigma[group[i]]);
            for (int j = 0; j < group.length; j++) {
                spread.set(i, j, covariance.get(group[i], group[j]));
            }
        }
        return logOdds - (Math.log(spread.determinant()) + offset.dot(spread.solve(offset))) / 2;
    }

    private boolean step() {
        double total = Arrays.stream(weights).sum();
        SimpleMatrix centred = new SimpleMatrix(spots.size(), free.length);
        SimpleMatrix gradient = new SimpleMatrix(free.length, 1);
        SimpleMatrix precision = new SimpleMatrix(free.length, free.length);
        for (int k = 0; k < free.length; k++) {
            double[] slopes = marginal.slopes(spots, terms, value, free[k]);
            double sum = IntStream.range(0, slopes.length)
                    .mapToDouble(i -> weights[i] * slopes[i])
                    .sum();
            for (int i = 0; i < slopes.length; i++) {
                centred.set(i, k, Math.sqrt(weights[i]) * (slopes[i] - sum / (total + 1)));
            }
            precision.set(k, k, Math.pow(priorSigma[free[k]], -2));
            gradient.set(k, sum - precision.get(k, k) * (terms[free[k]] - priorMean[free[k]]));
        }
        SimpleMatrix inverse = centred.transpose().mult(centred).plus(precision).invert();
        for (int i = 0; i < free.length * free.length; i++) {
            covariance.set(free[i / free.length], free[i % free.length], inverse.get(i));
        }
        SimpleMatrix step = inverse.mult(gradient);
        double promised = step.dot(gradient) / 2;
        if (!(promised > LEAST_GAIN)) {
            return false;
        }
        if (promised < CONFIRMABLE_GAIN) {
            tryStep(step, -CONFIRMABLE_GAIN);
            return false;
        }
        for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
            if (tryStep(step.scale(1.0 / (1 << halvings)), 0)) {
                int doublings = 0;
                while (halvings == 0 && doublings < MOST_DOUBLINGS && tryStep(step.scale(1 << doublings), 0)) {
                    doublings++;
                }
                return true;
            }
        }
        return false;
    }

    private boolean tryStep(SimpleMatrix step, double leastGain) {
        double[] trial = terms.clone();
        for (int k = 0; k < free.length; k++) {
            trial[free[k]] += step.get(k);
        }
        Marginal.Value there = marginal.at(spots, weights, trial);
        boolean better = logPosterior(there, trial) > logPosterior() + leastGain;
        if (better) {
            value = there;
            System.arraycopy(trial, 0, terms, 0, terms.length);
        }
        return better;
    }

    private double logPosterior(Marginal.Value likelihood, double[] at) {
        return likelihood.logLikelihood()
                - Arrays.stream(free)
                        .mapToDouble(term -> Math.pow((at[term] - priorMean[term]) / priorSigma[term], 2) / 2)
                        .sum();
    }
}
