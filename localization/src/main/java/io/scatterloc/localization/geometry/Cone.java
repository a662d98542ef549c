package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.Point;

/**
 * What a line array measures: sin θ, the part of the direction to the tag that lies along its axis. In the plane that is
 * two bearings, mirrored in the axis.
 *
 * @param axis a horizontal unit vector
 * @param period wavelength / spacing; sines that differ by this look alike, so at 2 the two end-fires are one point
 */
public record Cone(Point receiver, Point axis, double sine, double period, Facing facing) implements Measurement {
    /** Nearer than this a tag is inside the array, and has no direction. */
    public static final double NEAREST_M = 1e-3;

    /** The sine that a tag at {@code p} would give, less the nearest alias of the measured one; and its gradient. */
    @Override
    public double residual(double[] p, double[] gradient) {
        double x = p[0] - receiver.x();
        double y = p[1] - receiver.y();
        double z = p[2] - receiver.z();
        double distance = Math.sqrt(x * x + y * y + z * z);
        double inverse = distance < NEAREST_M ? 0 : 1 / distance;
        gradient[0] = x * inverse;
        gradient[1] = y * inverse;
        gradient[2] = z * inverse;
        return residualToward(gradient, inverse, gradient);
    }

    /**
     * Returns the same residual, given the unit vector toward the tag and the inverse of its distance. {@code gradient}
     * may be the same array as {@code unit}.
     */
    public double residualToward(double[] unit, double inverse, double[] gradient) {
        double along = unit[0] * axis.x() + unit[1] * axis.y();
        gradient[0] = (axis.x() - along * unit[0]) * inverse;
        gradient[1] = (axis.y() - along * unit[1]) * inverse;
        gradient[2] = -along * unit[2] * inverse;
        return along - aliasNear(along);
    }

    /** The sine that looks like the measured one and is nearest to {@code other}. It may lie beyond ±1. */
    public double aliasNear(double other) {
        return 2 * Math.abs(other - sine) < period ? sine : sine + period * Math.rint((other - sine) / period);
    }

    /** Makes {@code bearing} the horizontal one with this sine, to the left of the axis or to its right. */
    public void aim(Bearing bearing, double alias, boolean left) {
        double along = Math.max(-1, Math.min(1, alias));
        double across = (left ? 1 : -1) * Math.sqrt(1 - along * along);
        bearing.aimHorizontally(receiver, along * axis.x() - across * axis.y(), along * axis.y() + across * axis.x());
    }

    public boolean sharesArrayWith(Cone other) {
        return receiver.equals(other.receiver) && axis.equals(other.axis);
    }

    /** Moves a point that lies behind the array onto its axis. */
    public void keepInFront(double[] p) {
        keepInFront(receiver, axis, facing, p);
    }

    static void keepInFront(Point receiver, Point axis, Facing facing, double[] p) {
        double left = (p[1] - receiver.y()) * axis.x() - (p[0] - receiver.x()) * axis.y();
        if ((facing == Facing.LEFT && left < 0) || (facing == Facing.RIGHT && left > 0)) {
            p[0] += left * axis.y();
            p[1] -= left * axis.x();
        }
    }
}
