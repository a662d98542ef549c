package io.scatterloc.dsp.estimate;

import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;

/**
 * Lists the directions that fit the path which an estimator picked: its own lobe, and the grating lobes that look like
 * it. Each peak of the beam on the grid is climbed off the grid, with the curvature that the wave has at the tag's
 * distance. Only the result is allocated.
 */
final class LobeFinder {
    /** An echo as strong as the direct path can leave the true lobe with half of the best one's power. */
    private static final double LEAST_SHARE = 0.5;

    /** The grid is steered for plane waves, so a near tag's lobe can show half as much there. */
    private static final double LEAST_SHARE_SEEN = LEAST_SHARE / 2;

    /** A peak whose steering vector has a lower squared correlation with the pick's is another path, not a rival. */
    private static final double LEAST_RESEMBLANCE = 0.2;

    /** These limits bound a link's time and size. */
    private static final int MOST_LOBES = 12;

    private static final int MOST_STEPS = 12;

    /** A climb ends with a step of this share of the grid's. */
    private static final double SETTLED_STEPS = 0.02;

    /** This share of the curvature is added on every axis, so that a step stays finite along one that is hardly seen. */
    private static final double DAMPING = 1e-4;

    private final AngleGrid grid;
    private final Steering steering;
    private final ArrayShape shape;
    private final int side;
    private final int size;

    /** For each lag, the phase that it gains for a unit of each direction cosine. */
    private final DMatrix3[] slopes;

    private final DMatrix3x3 curvature = new DMatrix3x3();
    private final DMatrix3x3 inverse = new DMatrix3x3();
    private final DMatrix3 gradient = new DMatrix3();
    private final DMatrix3 step = new DMatrix3();
    private final DMatrix3 outward = new DMatrix3();
    private final DMatrix3 normal = new DMatrix3();
    private final double[] at = new double[3];
    private final double[] trial = new double[3];
    private final double[] unit = new double[3];
    private final float[] harmonics;
    private final float[] picked;
    private final float[] scan;
    private final double[][] found = new double[MOST_LOBES][3];
    private final double[] powers = new double[MOST_LOBES];
    private int count;

    /** @param likely a vector in the array's frame. Of two directions that look alike, that on its side is reported */
    LobeFinder(AngleGrid grid, Steering steering, Point likely) {
        this.grid = grid;
        this.steering = steering;
        shape = ArrayShape.of(steering.array());
        side = shape.dimensions() < 3 && shape.part(shape.dimensions(), likely) < 0 ? -1 : 1;
        size = grid.baselines().size();
        slopes = new DMatrix3[size];
        List<Point> offsetsM = steering.array().offsetsM();
        for (int to = 0; to < offsetsM.size(); to++) {
            for (int from = 0; from <= to; from++) {
                Point radians = offsetsM.get(to).minus(offsetsM.get(from)).times(steering.radiansPerM());
                DMatrix3 slope = new DMatrix3();
                for (int axis = 0; axis < shape.dimensions(); axis++) {
                    slope.set(axis, 0, shape.part(axis, radians));
                }
                slopes[grid.baselines().lag(from, to)] = slope;
            }
        }
        harmonics = new float[steering.terms()];
        picked = new float[steering.terms()];
        scan = new float[2 * grid.size()];
    }

    /**
     * Returns the lobes, best first.
     *
     * @param covariance over the antennas, at the path's delay
     * @param pick the estimator's point of the grid
     */
    List<Lobe> find(Lags covariance, int pick, SourceDistance distance) {
        invertCurvature(covariance);
        count = 0;
        keep(climb(pick, covariance, distance));
        System.arraycopy(harmonics, 0, picked, 0, picked.length);
        grid.scan(covariance, scan);
        double least = LEAST_SHARE_SEEN * powers[0];
        for (int i = 0; i < grid.size(); i++) {
            if (scan[i] >= least && i != pick && isPeak(i)) {
                double power = climb(i, covariance, distance);
                if (resemblance() >= LEAST_RESEMBLANCE) {
                    keep(power);
                }
            }
        }
        double best = Arrays.stream(powers, 0, count).max().orElseThrow();
        List<Lobe> lobes = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            double share = best > 0 ? powers[i] / best : 1;
            if (share >= LEAST_SHARE) {
                shape.complete(found[i], side, unit);
                lobes.add(new Lobe(new Direction(unit[0], unit[1], unit[2]), share));
            }
        }
        lobes.sort(Comparator.comparingDouble(lobe -> -lobe.share()));
        return lobes;
    }

    private boolean isPeak(int index) {
        for (int other : grid.neighbours(index)) {
            if (scan[other] > scan[index]) {
                return false;
            }
        }
        return true;
    }

    /** Stores the point last climbed to, in place of the same lobe or, if there is no room, of the weakest. */
    private void keep(double power) {
        int slot = -1;
        int weakest = 0;
        for (int i = 0; i < count; i++) {
            slot = Lattice.squaredDistance(found[i], at) < grid.step() * grid.step() ? i : slot;
            weakest = powers[i] < powers[weakest] ? i : weakest;
        }
        if (slot < 0 && count < MOST_LOBES) {
            slot = count++;
        } else {
            slot = slot < 0 ? weakest : slot;
            if (power <= powers[slot]) {
                return;
            }
        }
        powers[slot] = power;
        System.arraycopy(at, 0, found[slot], 0, at.length);
    }

    /** Returns |aᴴb|² / M² for the steering vectors of the pick and of the point last climbed to. */
    private double resemblance() {
        double sum = steering.elements();
        for (int i = 1; i < harmonics.length; i++) {
            sum += 2 * harmonics[i] * picked[i];
        }
        return sum / (steering.elements() * steering.elements());
    }

    /** The beam c₀ + 2 Σ Re(c · exp(−j sᵀu)) is nowhere more curved than 2 Σ |c| s sᵀ, so steps by that never overshoot. */
    private void invertCurvature(Lags covariance) {
        curvature.zero();
        for (int lag = 1; lag < size; lag++) {
            float re = covariance.row[lag];
            float im = covariance.row[size + lag];
            double weight = 2 * Math.sqrt((double) re * re + (double) im * im);
            CommonOps_DDF3.multAddOuter(1, curvature, weight, slopes[lag], slopes[lag], curvature);
        }
        double floor = DAMPING * CommonOps_DDF3.trace(curvature);
        curvature.a11 += floor;
        curvature.a22 += floor;
        curvature.a33 += floor;
        if (!(floor > 0 && CommonOps_DDF3.invert(curvature, inverse))) {
            inverse.zero();
        }
    }

    /** Climbs from a point of the grid, leaves the summit in {@code at} and {@code harmonics}, and returns its power. */
    private double climb(int start, Lags covariance, SourceDistance distance) {
        System.arraycopy(grid.cosines(start), 0, at, 0, at.length);
        double power = evaluate(at, covariance, distance);
        double length = 1;
        double settled = SETTLED_STEPS * grid.step();
        chooseStep();
        for (int i = 0; i < MOST_STEPS; i++) {
            trial[0] = at[0] + length * step.a1;
            trial[1] = at[1] + length * step.a2;
            trial[2] = at[2] + length * step.a3;
            double norm = Math.sqrt(trial[0] * trial[0] + trial[1] * trial[1] + trial[2] * trial[2]);
            for (int axis = 0; axis < trial.length && (norm > 1 || shape.dimensions() == 3); axis++) {
                trial[axis] /= norm;
            }
            if (!(Lattice.squaredDistance(trial, at) > settled * settled)) {
                break;
            }
            double reached = evaluate(trial, covariance, distance);
            if (reached > power) {
                power = reached;
                System.arraycopy(trial, 0, at, 0, at.length);
                length = 1;
                chooseStep();
            } else {
                length /= 3;
            }
        }
        return length == 1 ? power : evaluate(at, covariance, distance);
    }

    /** Takes Newton's step. One that would leave the disc, or any on the sphere, is held to the boundary's tangent. */
    private void chooseStep() {
        CommonOps_DDF3.mult(inverse, gradient, step);
        outward.setTo(at[0], at[1], at[2]);
        double beyond = CommonOps_DDF3.dot(outward, step) + (CommonOps_DDF3.dot(outward, outward) - 1) / 2;
        if (beyond > 0 || shape.dimensions() == 3) {
            CommonOps_DDF3.mult(inverse, outward, normal);
            CommonOps_DDF3.scale(-beyond / CommonOps_DDF3.dot(outward, normal), normal);
            CommonOps_DDF3.addEquals(step, normal);
        }
    }

    /** Returns the beam's power, and sets its gradient as for a plane wave. */
    private double evaluate(double[] cosines, Lags covariance, SourceDistance distance) {
        shape.complete(cosines, side, unit);
        double metres = distance.metres(unit);
        steering.harmonics(metres * unit[0], metres * unit[1], metres * unit[2], harmonics, 0);
        double power = covariance.row[0];
        gradient.zero();
        for (int lag = 1; lag < size; lag++) {
            double re = covariance.row[lag];
            double im = covariance.row[size + lag];
            power += 2 * (re * harmonics[2 * lag - 1] + im * harmonics[2 * lag]);
            double pull = 2 * (im * harmonics[2 * lag - 1] - re * harmonics[2 * lag]);
            gradient.a1 += pull * slopes[lag].a1;
            gradient.a2 += pull * slopes[lag].a2;
            gradient.a3 += pull * slopes[lag].a3;
        }
        return power;
    }
}
