package io.scatterloc.dsp.linear;

import io.scatterloc.model.site.Point;

/**
 * Fibonacci's spiral, which covers a disc or a sphere evenly. Each point lies a golden angle on from the one before, and
 * has an equal share more of the surface behind it.
 */
public final class Spiral {
    private static final double GOLDEN_RADIANS = Math.PI * (3 - Math.sqrt(5));

    private Spiral() {}

    /** Returns the point of the unit disc that has this share of it nearer to the centre. */
    public static Point onDisc(double share, int goldenAngles) {
        return new Point(Math.sqrt(share), 0, 0).turned(goldenAngles * GOLDEN_RADIANS);
    }

    /** Returns the point of the unit sphere that has this share of it above. */
    public static Point onSphere(double share, int goldenAngles) {
        double z = 1 - 2 * share;
        return new Point(Math.sqrt(1 - z * z), 0, z).turned(goldenAngles * GOLDEN_RADIANS);
    }
}
