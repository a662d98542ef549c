package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;

/**
 * The box in which a tag can be. With two dimensions its height is known, and is that of {@code min}. In a site's span of
 * heights it is solved, but the span alone already says about what it is.
 */
public final class Region {
    private final double[] low;
    private final double[] high;
    private final int dimensions;
    private final double usualHeightM;
    private final boolean heightSpan;

    public Region(Point min, Point max, int dimensions) {
        this(min, max, dimensions, min.z(), false);
    }

    private Region(Point min, Point max, int dimensions, double usualHeightM, boolean heightSpan) {
        low = new double[] {min.x(), min.y(), min.z()};
        high = new double[] {max.x(), max.y(), dimensions == 3 ? max.z() : min.z()};
        this.dimensions = dimensions;
        this.usualHeightM = usualHeightM;
        this.heightSpan = heightSpan;
    }

    public static Region of(Area area) {
        return new Region(
                new Point(area.min().x(), area.min().y(), area.lowestM()),
                new Point(area.max().x(), area.max().y(), area.highestM()),
                area.solvesHeight() ? 3 : 2,
                area.min().z(),
                area.solvesHeight());
    }

    public boolean hasHeightSpan() {
        return heightSpan;
    }

    public double usualHeightM() {
        return usualHeightM;
    }

    /** Returns the inverse variance of heights that are spread evenly over a site's span, or 0 if there is no span. */
    public double heightWeight() {
        return heightSpan ? 12 / ((high[2] - low[2]) * (high[2] - low[2])) : 0;
    }

    /** Returns how many coordinates the measurements must give without help. */
    public int openDimensions() {
        return heightSpan ? 2 : dimensions;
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

    /** The distance to the farthest corner, in the open dimensions: no error can be larger. */
    public double farthestM(double[] p) {
        double squared = 0;
        for (int i = 0; i < openDimensions(); i++) {
            double reach = Math.max(p[i] - low[i], high[i] - p[i]);
            squared += reach * reach;
        }
        return Math.sqrt(squared);
    }
}
