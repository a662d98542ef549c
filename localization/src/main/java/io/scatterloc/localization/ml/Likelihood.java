package io.scatterloc.localization.ml;

import io.scatterloc.localization.geometry.Measurement;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's log-likelihood, less its largest possible value: Gaussian ranges and von Mises-Fisher directions. Both are
 * −½ · weight · residual². A line array's cone is Gaussian in sin θ, about the nearest alias, and any other array's
 * beam in its direction cosines, about the nearest lobe.
 */
public final class Likelihood {
    private final Measurement[] terms;
    private final int rangeCount;
    private final double rangeWeight;
    private final double kappa;
    private final double[] slope = new double[3];

    public Likelihood(Measurements measurements, double rangeSigmaM, double kappa) {
        this(measurements, rangeSigmaM, kappa, 0, 0);
    }

    /** Adds a Gaussian prior on the height, with the inverse variance {@code heightWeight}. */
    Likelihood(Measurements measurements, double rangeSigmaM, double kappa, double heightM, double heightWeight) {
        List<Measurement> all = new ArrayList<>(measurements.ranges());
        all.addAll(measurements.cones());
        measurements.beams().forEach(beam -> all.addAll(beam.terms()));
        measurements.sightings().forEach(sighting -> all.addAll(sighting.chords()));
        if (heightWeight > 0) {
            // The term is weighted as an angle is, so its residual makes up the difference.
            double perM = Math.sqrt(heightWeight / kappa);
            all.add((p, gradient) -> {
                Arrays.fill(gradient, 0);
                gradient[2] = perM;
                return perM * (p[2] - heightM);
            });
        }
        terms = all.toArray(Measurement[]::new);
        rangeCount = measurements.ranges().size();
        rangeWeight = 1 / (rangeSigmaM * rangeSigmaM);
        this.kappa = kappa;
    }

    public double at(double[] p) {
        double sum = 0;
        for (int i = 0; i < terms.length; i++) {
            double residual = terms[i].residual(p, slope);
            sum -= weight(i) * residual * residual;
        }
        return sum / 2;
    }

    /** The paper prints a factor ½ before the ranges' part, which is not in the derivative. */
    void gradient(double[] p, double[] gradient) {
        Arrays.fill(gradient, 0);
        for (int i = 0; i < terms.length; i++) {
            double pull = -weight(i) * terms[i].residual(p, slope);
            for (int axis = 0; axis < gradient.length; axis++) {
                gradient[axis] += pull * slope[axis];
            }
        }
    }

    /** Adds the rows of a Gauss-Newton step from {@code p}. */
    void linearize(double[] p, NormalEquations equations) {
        for (int i = 0; i < terms.length; i++) {
            double residual = terms[i].residual(p, slope);
            equations.add(slope, -residual, weight(i));
        }
    }

    private double weight(int term) {
        return term < rangeCount ? rangeWeight : kappa;
    }
}
