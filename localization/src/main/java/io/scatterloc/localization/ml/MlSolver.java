package io.scatterloc.localization.ml;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.NormalEquations;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.geometry.Starts;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.List;
import java.util.Optional;

/**
 * Finds the maximum of the likelihood inside a region. The gradient or the grid gives starting points, and Levenberg-
 * Marquardt steps finish each: where radios stand close together the maxima lie on long ridges, along which gradient
 * ascent barely moves.
 */
public final class MlSolver {
    /** These three limits bound the time that the search for starting points takes. */
    private static final int MOST_GRADIENT_STEPS = 5;

    private static final int MOST_CELLS = 16_384;
    private static final int MOST_PEAKS = 32;

    /** Values closer than this are equal, and the first wins: rounding must not choose between mirror images. */
    private static final double TIED = 1e-7;

    private final Measurements measurements;
    private final Region region;
    private final LocatorSettings.Ml settings;
    private final Likelihood likelihood;
    private final NormalEquations equations = new NormalEquations();

    private MlSolver(Measurements measurements, Region region, LocatorSettings.Ml settings, double scaleM) {
        this.measurements = measurements;
        this.region = region;
        this.settings = settings;
        // The settings give only the ratio of the errors. The prior is weighed against their size, as the fit shows it.
        double heightWeight = region.heightWeight() * Math.pow(scaleM / settings.rangeSigmaM(), 2);
        likelihood = new Likelihood(
                measurements,
                settings.rangeSigmaM(),
                Math.pow(settings.angleSigmaRadians(), -2),
                region.usualHeightM(),
                heightWeight);
    }

    /** Starts from a grid's peaks. {@code scaleM} is the size of a range's error, against which a site's span of heights is weighed. */
    public static Optional<Point> grid(
            Measurements measurements, Region region, LocatorSettings.Ml settings, double scaleM) {
        MlSolver solver = new MlSolver(measurements, region, settings, scaleM);
        return solver.highest(new Grid(solver.likelihood, region, settings.gridM(), MOST_CELLS).peaks(MOST_PEAKS));
    }

    /** Starts from gradient ascents. {@code scaleM} is as for {@link #grid}. */
    public static Optional<Point> gradient(
            Measurements measurements, Region region, LocatorSettings.Ml settings, double scaleM) {
        MlSolver solver = new MlSolver(measurements, region, settings, scaleM);
        return solver.highest(solver.ascents());
    }

    private List<double[]> ascents() {
        List<double[]> places = Starts.of(measurements, region);
        int steps = Math.min(MOST_GRADIENT_STEPS, settings.iterations());
        for (double[] p : places) {
            measurements.confine(region, p);
            GradientAscent.climb(likelihood, p, region.dimensions(), steps, settings.toleranceM());
        }
        return places;
    }

    private Optional<Point> highest(List<double[]> places) {
        Optional<Point> best = Optional.empty();
        double highest = Double.NEGATIVE_INFINITY;
        for (double[] p : places) {
            double value = finish(p);
            if (value > highest + TIED) {
                highest = value;
                best = Optional.of(new Point(p[0], p[1], p[2]));
            }
        }
        return best;
    }

    /** Moves {@code p} to its local maximum, and returns the likelihood there. */
    private double finish(double[] p) {
        measurements.confine(region, p);
        double value = likelihood.at(p);
        double damping = 1e-3;
        double[] trial = new double[3];
        for (int k = 0; k < settings.iterations(); k++) {
            equations.reset(region.dimensions());
            likelihood.linearize(p, equations);
            if (!region.step(equations, damping, p, trial)) {
                break;
            }
            measurements.confine(region, trial);
            double moveM = new Point(p[0], p[1], p[2]).distanceTo(new Point(trial[0], trial[1], trial[2]));
            double reached = likelihood.at(trial);
            if (reached > value) {
                value = reached;
                System.arraycopy(trial, 0, p, 0, p.length);
                damping /= 5;
            } else {
                damping *= 10;
            }
            if (moveM <= settings.toleranceM()) {
                break;
            }
        }
        return value;
    }
}
