package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.site.Point;

/**
 * Moves a position to the nearest best fit of the true ellipses and cones, inside the region.
 *
 * <p>Errors follow Student's t, whose tails let one link be an echo. Their scale runs from centimetres in the open to
 * metres among metal walls, so it is fitted with the position: damped Gauss-Newton steps alternate with EM steps.
 */
final class RobustRefiner {
    private static final double TAIL_DEGREES = 4;

    /** An error of 1 in sin θ counts as this much range. */
    private static final double METRES_PER_SINE = 15;

    /** The rounding error of the paper's delay grid. A closer fit than this is luck. */
    private static final double LEAST_SCALE_M = 0.02;

    /** The scale assumed when no measurement is left over to show it: that of a room with echoes. */
    private static final double UNCHECKED_SCALE_M = 1;

    private static final double SETTLED_M = 1e-3;
    private static final int MAX_STEPS = 25;

    /** So many ratios of squared residuals cannot overflow. */
    private static final int LONGEST_PRODUCT = 16;

    private final Region region;
    private final NormalEquations equations = new NormalEquations();
    private final double[] trial = new double[3];
    private final double[] step = new double[3];
    private Fit current = new Fit(0);
    private Fit next = new Fit(0);
    private double[] shares = new double[0];
    private double totalShare;
    private int count;

    /** Every measurement's residual in metres at one position, and its gradient. */
    private static final class Fit {
        final double[] residuals;
        final double[][] gradients;

        Fit(int capacity) {
            residuals = new double[capacity];
            gradients = new double[capacity][3];
        }
    }

    RobustRefiner(Region region) {
        this.region = region;
    }

    /** Starts from {@code p} = (x, y, z), and leaves the result there too. */
    Candidate refine(Measurements measurements, double[] p) {
        share(measurements);
        confine(measurements, p);
        evaluate(measurements, p, current);
        double variance = rescale(Double.POSITIVE_INFINITY);
        double damping = 1e-3;
        for (int i = 0; i < MAX_STEPS; i++) {
            if (!propose(p, variance, damping)) {
                break;
            }
            confine(measurements, trial);
            evaluate(measurements, trial, next);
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
                damping = Math.max(0.01, 10 * damping);
            }
            double before = variance;
            variance = rescale(variance);
            if (squaredMove < SETTLED_M * SETTLED_M && variance > 0.95 * before) {
                break;
            }
        }
        double cost = misfit(current, variance) + 0.5 * totalShare * Math.log(variance);
        return new Candidate(new Point(p[0], p[1], p[2]), cost, rmsErrorM(variance));
    }

    /** One array's cones all look along the same path from the tag, and share its echoes: n of them count as √n. */
    private void share(Measurements measurements) {
        count = measurements.ranges().size() + measurements.cones().size();
        if (shares.length < count) {
            shares = new double[count];
            current = new Fit(count);
            next = new Fit(count);
        }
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
            shares[i] = 1 / Math.sqrt(alike);
            totalShare += shares[i++];
        }
    }

    private void confine(Measurements measurements, double[] p) {
        region.clamp(p);
        for (int k = 0; k < measurements.cones().size(); k++) {
            Cone cone = measurements.cones().get(k);
            cone.keepInFront(p);
        }
        region.clamp(p);
    }

    private static void evaluate(Measurements measurements, double[] p, Fit fit) {
        int i = 0;
        for (int k = 0; k < measurements.ranges().size(); k++) {
            Range range = measurements.ranges().get(k);
            fit.residuals[i] = range.residual(p, fit.gradients[i]);
            i++;
        }
        for (int k = 0; k < measurements.cones().size(); k++) {
            Cone cone = measurements.cones().get(k);
            double[] gradient = fit.gradients[i];
            fit.residuals[i++] = METRES_PER_SINE * cone.residual(p, gradient);
            for (int axis = 0; axis < gradient.length; axis++) {
                gradient[axis] *= METRES_PER_SINE;
            }
        }
    }

    /** Writes the next position to try. A wall holds the coordinate that pushes against it, so the fix slides along. */
    private boolean propose(double[] p, double variance, double damping) {
        linearize(variance);
        equations.damp(damping * equations.trace());
        for (int axis = 0; axis < region.dimensions(); axis++) {
            if (region.blocks(p, axis, equations.pull(axis))) {
                equations.freeze(axis);
            }
        }
        if (!equations.solve(step)) {
            return false;
        }
        for (int axis = 0; axis < trial.length; axis++) {
            trial[axis] = p[axis] + step[axis];
        }
        return true;
    }

    private void linearize(double variance) {
        equations.reset(region.dimensions());
        for (int i = 0; i < count; i++) {
            equations.add(current.gradients[i], -current.residuals[i], weight(i, variance));
        }
    }

    private double weight(int i, double variance) {
        double residual = current.residuals[i];
        return shares[i] * (TAIL_DEGREES + 1) / (TAIL_DEGREES + residual * residual * (1 / variance));
    }

    private double rescale(double variance) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += weight(i, variance) * current.residuals[i] * current.residuals[i];
        }
        return Math.max(LEAST_SCALE_M * LEAST_SCALE_M, sum / totalShare);
    }

    /** The sign of misfit(next) − misfit(current), with one logarithm for a run of measurements that count alike. */
    private double excessMisfit(double variance) {
        double floor = TAIL_DEGREES * variance;
        double sum = 0;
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
            sum += shares[i] * Math.log(1 + fit.residuals[i] * fit.residuals[i] / (TAIL_DEGREES * variance));
        }
        return 0.5 * (TAIL_DEGREES + 1) * sum;
    }

    /**
     * The fit has used up one measurement for each coordinate, so its residuals understate the errors. A link that it
     * rejected shows echoes that the others have too, so the robust variance is averaged, in decibels, with the plain one.
     */
    private double rmsErrorM(double variance) {
        double spare = totalShare - region.dimensions();
        double shown = Math.sqrt(variance * rescale(Double.POSITIVE_INFINITY));
        double assumed =
                spare < 2 ? Math.max(shown, UNCHECKED_SCALE_M * UNCHECKED_SCALE_M) : shown * totalShare / spare;
        linearize(variance);
        return Math.sqrt(assumed * equations.meanSquaredError());
    }
}
