package io.scatterloc.localization.tracking;

import io.scatterloc.localization.direct.Powers;

/**
 * Samples a packet's likelihood on a disc of points, and integrates it against a Gaussian prior to give the posterior's
 * mean and covariance. The prior must be wide enough for the points to resolve it.
 */
final class Quadrature {
    /** The points are a hexagonal lattice, with this many rings round the middle one. */
    private static final int RINGS = 5;

    static final int POINTS = 1 + 3 * RINGS * (RINGS + 1);

    /** The distance between neighbouring points, in units of the disc's scale. The disc thus reaches 2.75 scales. */
    private static final double STEP = 0.55;

    /** The variance along one axis of a point's hexagonal cell, in scales squared. No posterior is narrower. */
    private static final double PATCH = 5 * STEP * STEP / 72;

    /** The disc's scale, squared, is this many times the variance that the fix alone would leave. */
    private static final double WIDTH = 2.5;

    private final double[] unitX = new double[POINTS];
    private final double[] unitY = new double[POINTS];
    private final double[] atX = new double[POINTS];
    private final double[] atY = new double[POINTS];
    private final double[] likelihood = new double[POINTS];
    private final double[] density = new double[POINTS];
    private double centreX;
    private double centreY;
    private double scaleM;

    /** A posterior, and the packet's marginal likelihood under its prior, up to a factor that all priors share. */
    record Posterior(Gaussian position, double evidence) {}

    Quadrature() {
        int count = 0;
        for (int row = -RINGS; row <= RINGS; row++) {
            for (int column = Math.max(0, -row) - RINGS; column <= RINGS - Math.max(0, row); column++) {
                unitX[count] = STEP * (column + row / 2.0);
                unitY[count++] = STEP * row * Math.sqrt(3) / 2;
            }
        }
    }

    /** Lays the disc where the fix would put this prior's posterior, and weighs its points. */
    void weigh(Gaussian prior, Evidence evidence) {
        Gaussian fix = evidence.fix();
        double gain = prior.variance() / (prior.variance() + fix.variance());
        centreX = prior.x() + gain * (fix.x() - prior.x());
        centreY = prior.y() + gain * (fix.y() - prior.y());

        scaleM = Math.sqrt(Math.min(1.5 * prior.variance(), WIDTH * gain * fix.variance()));
        for (int i = 0; i < POINTS; i++) {
            atX[i] = centreX + scaleM * unitX[i];
            atY[i] = centreY + scaleM * unitY[i];
        }
        evidence.weigh(atX, atY, likelihood);
    }

    /** A prior must be at least this wide for the points to resolve it. */
    double leastVariance() {
        return 2 * PATCH * scaleM * scaleM;
    }

    /** Where the prior and the packet have nothing in common, the prior comes back with no evidence. */
    Posterior posterior(Gaussian prior) {
        double total = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        // These are the coefficients of minus half the squared Mahalanobis distance.
        double byXx = -0.5 * prior.yy() / prior.determinant();
        double byXy = prior.xy() / prior.determinant();
        double byYy = -0.5 * prior.xx() / prior.determinant();
        for (int i = 0; i < POINTS; i++) {
            double dx = atX[i] - prior.x();
            double dy = atY[i] - prior.y();
            density[i] = dx * (byXx * dx + byXy * dy) + byYy * dy * dy;
        }
        Powers.exp(density, POINTS);
        for (int i = 0; i < POINTS; i++) {
            double weight = likelihood[i] * density[i];
            total += weight;
            x += weight * unitX[i];
            y += weight * unitY[i];
            xx += weight * unitX[i] * unitX[i];
            xy += weight * unitX[i] * unitY[i];
            yy += weight * unitY[i] * unitY[i];
        }
        if (!(total > Double.MIN_NORMAL)) {
            return new Posterior(prior, 0);
        }
        x /= total;
        y /= total;
        double area = scaleM * scaleM;
        return new Posterior(
                new Gaussian(
                        centreX + scaleM * x,
                        centreY + scaleM * y,
                        area * (xx / total - x * x + PATCH),
                        area * (xy / total - x * y),
                        area * (yy / total - y * y + PATCH)),
                total / Math.sqrt(prior.determinant()));
    }
}
