package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Beam;
import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.NormalEquations;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.site.Point;
import java.util.Arrays;

/**
 * Moves a position to the nearest best fit of the true ellipses and cones, inside the region.
 *
 * <p>Errors follow Student's t, whose tails let one link be an echo. Their scale runs from centimetres in the open to
 * metres among metal walls, so it is fitted with the position: damped Gauss-Newton steps alternate with EM steps.
 * A site's span of heights is a Gaussian prior, which holds a tag at the usual height as far as nothing shows another.
 */
final class RobustRefiner {
    /** The degrees of freedom of Student's t. Four is the customary choice in robust regression. */
    private static final double DEGREES_OF_FREEDOM = 4;

    /** An error of 1 in sin θ, or of one radian, counts as this much range. The weight is empirical. */
    private static final double METRES_PER_SINE = 15;

    /** The rounding error of the paper's delay grid. A closer fit than this is luck. */
    private static final double LEAST_SCALE_M = 0.02;

    /** The scale assumed when no measurement is left over to show it: that of a room with echoes. */
    private static final double UNCHECKED_SCALE_M = 1;

    private static final double SETTLED_M = 1e-3;
    private static final int MAX_STEPS = 40;

    /** A product of this many ratios of squared residuals cannot overflow. */
    private static final int LONGEST_PRODUCT = 16;

    /**
     * Crossing bearings of several arrays fix a tag better than its ranges do, because echoes on the way to the tag
     * shift every receiver's range alike. Angles then weigh more, and with twice the measurements the tails can be
     * lighter. Both values are empirical.
     */
    private static final double CROSSED_METRES_PER_SINE = 40;

    private static final double CROSSED_DEGREES_OF_FREEDOM = 10;

    /**
     * With several arrays the fit only gives {@link #meanAround} its centre, so a step shorter than this share of the
     * errors' scale ends it.
     */
    private static final double CROSSED_SETTLED = 0.02;

    /** The posterior is averaged on a square lattice of this many steps each way, out to this many rms errors. */
    private static final int MEAN_STEPS = 3;

    private static final double MEAN_REACH = 3;

    private static final double[] UP = {0, 0, 1};

    private final Region region;
    private final NormalEquations equations = new NormalEquations();
    private final double[] trial = new double[3];
    private final Residuals terms = new Residuals();
    private Fit current = new Fit(0);
    private Fit next = new Fit(0);
    private double[] shares = new double[0];
    private double totalShare;
    private int count;
    private boolean crossed;

    private double nu = DEGREES_OF_FREEDOM;

    /** Every measurement's residual in metres at one position, and its gradient. */
    private static final class Fit {
        final double[] residuals;
        final double[][] gradients;

        /** How far the position lies above the usual height. */
        double riseM;

        Fit(int capacity) {
            residuals = new double[capacity];
            gradients = new double[capacity][3];
        }
    }

    RobustRefiner(Region region) {
        this.region = region;
    }

    /** Fits the measurements last loaded, starting from {@code p} = (x, y, z), which also receives the result. */
    Candidate refine(Measurements measurements, double[] p) {
        measurements.confine(region, p);
        evaluate(p, current);
        double variance = rescale(Double.POSITIVE_INFINITY);
        double damping = 1e-3;
        for (int i = 0; i < MAX_STEPS; i++) {
            linearize(variance);
            if (!region.step(equations, damping, p, trial)) {
                break;
            }
            measurements.confine(region, trial);
            evaluate(trial, next);
            double squaredMove = 0;
            for (int axis = 0; axis < trial.length; axis++) {
                squaredMove += (trial[axis] - p[axis]) * (trial[axis] - p[axis]);
            }
            if (excessMisfit(variance) < 0) {
                Fit spare = current;
                current = next;
                next = spare;
                System.arraycopy(trial, 0, p, 0, trial.length);
                damping /= 3;
            } else {
                damping = Math.max(1e-4, 10 * damping);
            }
            double before = variance;
            variance = rescale(variance);
            double settled =
                    Math.max(SETTLED_M * SETTLED_M, crossed ? CROSSED_SETTLED * CROSSED_SETTLED * variance : 0);
            if (squaredMove < settled && variance > 0.95 * before) {
                break;
            }
        }
        double cost = misfit(current, variance) + 0.5 * totalShare * Math.log(variance);
        double scaleM = scaleM(variance);
        linearize(variance);
        double squared = equations.meanSquaredError();
        double ofHeight = region.hasHeightSpan() && Double.isFinite(squared) ? equations.variance(2) : 0;
        return new Candidate(
                new Point(p[0], p[1], p[2]),
                cost,
                scaleM,
                scaleM * Math.sqrt(squared - ofHeight),
                Double.isFinite(squared) ? scaleM * Math.sqrt(ofHeight) : squared);
    }

    /** One array's cones or beams all look along the same path from the tag, and share its echoes: n of them count as √n. */
    void load(Measurements measurements, boolean echoes) {
        count = measurements.count();
        if (shares.length < count) {
            shares = new double[count];
            current = new Fit(count);
            next = new Fit(count);
        }
        crossed = false;
        int i = 0;
        while (i < measurements.ranges().size()) {
            shares[i++] = 1;
        }
        totalShare = i;
        for (int k = 0; k < measurements.cones().size(); k++) {
            Cone cone = measurements.cones().get(k);
            int alike = 0;
            for (int other = 0; other < measurements.cones().size(); other++) {
                alike += cone.sharesArrayWith(measurements.cones().get(other)) ? 1 : 0;
            }
            crossed |= echoes && alike < measurements.cones().size();
            shares[i] = 1 / Math.sqrt(alike);
            totalShare += shares[i++];
        }
        crossed |= echoes
                && !measurements.cones().isEmpty()
                && !measurements.beams().isEmpty();
        for (Beam beam : measurements.beams()) {
            int alike = 0;
            for (Beam other : measurements.beams()) {
                alike += other.receiver().equals(beam.receiver()) ? 1 : 0;
            }
            crossed |= echoes && alike < measurements.beams().size();
            Arrays.fill(shares, i, i + beam.terms().size(), 1 / Math.sqrt(alike));
            i += beam.terms().size();
            // A lobe's own loss is no further check on the fit, and a direction has two degrees of freedom at most.
            totalShare += Math.min(2, beam.terms().size() - 1) / Math.sqrt(alike);
        }
        terms.load(measurements, crossed ? CROSSED_METRES_PER_SINE : METRES_PER_SINE);
        nu = crossed ? CROSSED_DEGREES_OF_FREEDOM : DEGREES_OF_FREEDOM;
        totalShare += count - i;
        Arrays.fill(shares, i, count, 1);
    }

    /** Whether the angles come from more than one array, and are weighted for a room with echoes. */
    boolean crossed() {
        return crossed;
    }

    /** The mean of the places round a best fit, in its plane, each weighted by its likelihood at the fit's scale. */
    Point meanAround(Measurements measurements, Candidate fit) {
        Point centre = fit.position();
        double stepM = MEAN_REACH * fit.rmsErrorM() / MEAN_STEPS;
        double variance = fit.scaleM() * fit.scaleM();
        double[] p = {centre.x(), centre.y(), centre.z()};
        evaluate(p, current);
        double total = 0;
        double x = 0;
        double y = 0;
        for (int row = -MEAN_STEPS; row <= MEAN_STEPS; row++) {
            for (int column = -MEAN_STEPS; column <= MEAN_STEPS; column++) {
                p[0] = centre.x() + column * stepM;
                p[1] = centre.y() + row * stepM;
                System.arraycopy(p, 0, trial, 0, p.length);
                measurements.confine(region, trial);
                if (row * row + column * column <= MEAN_STEPS * MEAN_STEPS + 1 && Arrays.equals(p, trial)) {
                    evaluate(p, next);
                    double weight = Math.exp(-0.5 * (nu + 1) * excessMisfit(variance));
                    total += weight;
                    x += weight * column;
                    y += weight * row;
                }
            }
        }
        return total > 0 && Double.isFinite(total)
                ? new Point(centre.x() + stepM * x / total, centre.y() + stepM * y / total, centre.z())
                : centre;
    }

    /** Whether two measurements are left over after the coordinates. With fewer, a fitted scale would shrink to nothing. */
    boolean checksItself() {
        return totalShare - region.openDimensions() >= 2;
    }

    private void evaluate(double[] p, Fit fit) {
        terms.at(p, fit.residuals, fit.gradients);
        fit.riseM = p[2] - region.usualHeightM();
    }

    private void linearize(double variance) {
        equations.reset(region.dimensions());
        for (int i = 0; i < count; i++) {
            equations.add(current.gradients[i], -current.residuals[i], weight(i, variance));
        }
        if (region.hasHeightSpan()) {
            equations.add(UP, -current.riseM, variance * region.heightWeight());
        }
    }

    private double weight(int i, double variance) {
        double residual = current.residuals[i];
        return shares[i] * (nu + 1) / (nu + residual * residual * (1 / variance));
    }

    private double rescale(double variance) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += weight(i, variance) * current.residuals[i] * current.residuals[i];
        }
        double leastM = checksItself() ? LEAST_SCALE_M : UNCHECKED_SCALE_M;
        return Math.max(leastM * leastM, sum / totalShare);
    }

    /**
     * Returns (misfit(next) − misfit(current)) / ((ν + 1) / 2), with one logarithm for each run of measurements of
     * equal weight.
     */
    private double excessMisfit(double variance) {
        double floor = nu * variance;
        double sum = region.heightWeight() * (next.riseM * next.riseM - current.riseM * current.riseM) / (nu + 1);
        double ratio = 1;
        for (int i = 0; i < count; i++) {
            ratio *= (floor + next.residuals[i] * next.residuals[i])
                    / (floor + current.residuals[i] * current.residuals[i]);
            if (i + 1 == count || shares[i + 1] != shares[i] || (i + 1) % LONGEST_PRODUCT == 0) {
                sum += shares[i] * Math.log(ratio);
                ratio = 1;
            }
        }
        return sum;
    }

    private double misfit(Fit fit, double variance) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += shares[i] * Math.log(1 + fit.residuals[i] * fit.residuals[i] / (nu * variance));
        }
        return 0.5 * (nu + 1) * sum + 0.5 * region.heightWeight() * fit.riseM * fit.riseM;
    }

    /**
     * The fit has used up one measurement for each coordinate, so its residuals understate the errors. A link that it
     * rejected shows echoes that the others have too, so the robust variance is averaged, in decibels, with the plain one.
     */
    private double scaleM(double variance) {
        double spare = totalShare - region.openDimensions();
        double shown = Math.sqrt(variance * rescale(Double.POSITIVE_INFINITY));
        return Math.sqrt(checksItself() ? shown * totalShare / spare : shown);
    }
}
