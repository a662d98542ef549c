package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;

/** The box in which a tag can be. With two dimensions its height is known, and is that of {@code min}. */
public final class Region {
    private final double[] low;
    private final double[] high;
    private final int dimensions;

    public Region(Point min, Point max, int dimensions) {
        low = new double[] {min.x(), min.y(), min.z()};
        high = new double[] {max.x(), max.y(), dimensions == 3 ? max.z() : min.z()};
        this.dimensions = dimensions;
    }

    /** A cube; in two dimensions, a square at the centre's height. */
    public static Region around(Point centre, double reachM, int dimensions) {
        double upM = dimensions == 3 ? reachM : 0;
        return new Region(
                new Point(centre.x() - reachM, centre.y() - reachM, centre.z() - upM),
                new Point(centre.x() + reachM, centre.y() + reachM, centre.z() + upM),
                dimensions);
    }

    public double low(int coordinate) {
        return low[coordinate];
    }

    public double high(int coordinate) {
        return high[coordinate];
    }

    /** Whether a point is inside, and clear of the walls by a hundredth of the width. */
    public boolean surrounds(Point point) {
        double[] p = {point.x(), point.y(), point.z()};
        for (int i = 0; i < dimensions; i++) {
            if (Math.min(p[i] - low[i], high[i] - p[i]) < 0.01 * (high[i] - low[i])) {
                return false;
            }
        }
        return true;
    }

    /** How many coordinates are unknown. */
    public int dimensions() {
        return dimensions;
    }

    /** Moves {@code p} = (x, y, z) to the nearest point of the box. */
    public void clamp(double[] p) {
        for (int i = 0; i < low.length; i++) {
            p[i] = Math.max(low[i], Math.min(high[i], p[i]));
        }
    }

    /**
     * Solves the equations of a step from {@code p}, which overwrites them, and writes where the step leads. A
     * coordinate that pushes against a wall is held, so the step slides along that wall.
     */
    public boolean step(NormalEquations equations, double damping, double[] p, double[] next) {
        equations.damp(damping * equations.trace());
        for (int i = 0; i < dimensions; i++) {
            if (equations.pull(i) < 0 ? p[i] <= low[i] : p[i] >= high[i]) {
                equations.freeze(i);
            }
        }
        if (!equations.solve(next)) {
            return false;
        }
        for (int i = 0; i < p.length; i++) {
            next[i] = p[i] + (i < dimensions ? next[i] : 0);
        }
        return true;
    }

    /** The distance to the farthest corner: no error can be larger. */
    public double farthestM(double[] p) {
        double squared = 0;
        for (int i = 0; i < low.length; i++) {
            double reach = Math.max(p[i] - low[i], high[i] - p[i]);
            squared += reach * reach;
        }
        return Math.sqrt(squared);
    }
}
