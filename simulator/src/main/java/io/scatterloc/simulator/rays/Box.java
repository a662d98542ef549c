package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;

/** A cuboid whose edges run along the axes: a building's shell, or a rack. Axes 0, 1 and 2 are x, y and z. */
final class Box {
    private final double[] low;
    private final double[] high;

    Box(Point min, Point max) {
        low = coordinates(min);
        high = coordinates(max);
    }

    static double[] coordinates(Point point) {
        return new double[] {point.x(), point.y(), point.z()};
    }

    /** A coordinate's image in the copy of the interval that lies so many walls away. */
    static double mirror(double value, double low, double high, int walls) {
        return walls * (high - low) + (walls % 2 == 0 ? value : low + high - value);
    }

    double low(int axis) {
        return low[axis];
    }

    double high(int axis) {
        return high[axis];
    }

    boolean contains(Point point) {
        double[] at = coordinates(point);
        for (int axis = 0; axis < 3; axis++) {
            if (!(at[axis] >= low[axis] && at[axis] <= high[axis])) {
                return false;
            }
        }
        return true;
    }

    /** A point's image in the copy of the box that lies so many faces away along each axis. */
    Point image(Point point, int acrossX, int acrossY, int acrossZ) {
        return new Point(
                mirror(point.x(), low[0], high[0], acrossX),
                mirror(point.y(), low[1], high[1], acrossY),
                mirror(point.z(), low[2], high[2], acrossZ));
    }

    /** The point inside the box of which this one is an image. A straight walk folds into one that rebounds. */
    Point fold(Point point) {
        return new Point(fold(point.x(), 0), fold(point.y(), 1), fold(point.z(), 2));
    }

    private double fold(double value, int axis) {
        return low[axis] + Math.abs(Math.IEEEremainder(value - low[axis], 2 * (high[axis] - low[axis])));
    }

    /**
     * How much of a straight stretch lies inside, by the slab method.
     *
     * @param inverse 1 over each component of the stretch's unit direction; infinite where that is 0
     */
    double chordM(double[] start, double[] inverse, double lengthM) {
        double enters = 0;
        double leaves = lengthM;
        for (int axis = 0; axis < 3 && enters < leaves; axis++) {
            double toLow = (low[axis] - start[axis]) * inverse[axis];
            double toHigh = (high[axis] - start[axis]) * inverse[axis];
            enters = Math.max(enters, Math.min(toLow, toHigh));
            leaves = Math.min(leaves, Math.max(toLow, toHigh));
        }
        // A stretch that runs within a face gives NaN, and counts as outside.
        return enters < leaves ? leaves - enters : 0;
    }
}
