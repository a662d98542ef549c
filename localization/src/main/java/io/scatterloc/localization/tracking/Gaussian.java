package io.scatterloc.localization.tracking;

/** A Gaussian over the floor: its mean in m, and its covariance in m². */
record Gaussian(double x, double y, double xx, double xy, double yy) {
    static Gaussian round(double x, double y, double variance) {
        return new Gaussian(x, y, variance, 0, variance);
    }

    double determinant() {
        return xx * yy - xy * xy;
    }

    /** The mean of the two axes' variances. */
    double variance() {
        return (xx + yy) / 2;
    }

    Gaussian widened(double variance) {
        return new Gaussian(x, y, xx + variance, xy, yy + variance);
    }

    /**
     * The squared Mahalanobis distance to a point. It is χ² with two degrees of freedom if the point is drawn from this
     * Gaussian.
     */
    double squaredMahalanobis(double toX, double toY) {
        double dx = toX - x;
        double dy = toY - y;
        return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / determinant();
    }

    /** The variance of the position's product with a vector. */
    double varianceAlong(double ux, double uy) {
        return xx * ux * ux + 2 * xy * ux * uy + yy * uy * uy;
    }
}
