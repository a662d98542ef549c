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

    /** Whether {@code p} is on a wall that stops it from moving along this coordinate with this sign. */
    public boolean blocks(double[] p, int coordinate, double sign) {
        return sign < 0 ? p[coordinate] <= low[coordinate] : p[coordinate] >= high[coordinate];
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
