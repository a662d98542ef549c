package io.scatterloc.localization.direct;

import java.util.stream.DoubleStream;

/** Boxes in the area, of several sizes, each with the posterior's weight in it. Without heights they are flat. */
final class Cells {
    /** The powers of 4, for more levels than any posterior reaches. */
    private static final double[] QUARTERINGS =
            DoubleStream.iterate(1, power -> 4 * power).limit(64).toArray();

    final double[] x;
    final double[] y;
    final double[] z;

    /** How often a column of the first grid was quartered to give this cell's width. */
    final int[] level;

    /** How many cells of this one's thickness would fill the span of heights. */
    final int[] layers;

    /** The inverse of the posterior's density, up to a power: smaller is likelier. */
    final double[] misfit;

    /** The mass before it is scaled to sum to 1. It is negative until it has been worked out. */
    final double[] weight;

    int count;

    Cells(int capacity) {
        x = new double[capacity];
        y = new double[capacity];
        z = new double[capacity];
        level = new int[capacity];
        layers = new int[capacity];
        misfit = new double[capacity];
        weight = new double[capacity];
    }

    void set(int index, double centreX, double centreY, double centreZ, int cellLevel, int cellLayers) {
        x[index] = centreX;
        y[index] = centreY;
        z[index] = centreZ;
        level[index] = cellLevel;
        layers[index] = cellLayers;
        weight[index] = -1;
    }

    /** Appends another cell, with a misfit of 1. */
    void append(Cells other, int index) {
        set(count, other.x[index], other.y[index], other.z[index], other.level[index], other.layers[index]);
        misfit[count++] = 1;
    }

    double leastMisfit() {
        // Positive doubles compare as their bits do, and the least of integers needs no branch.
        long least = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
        for (int i = 0; i < count; i++) {
            least = Math.min(least, Double.doubleToRawLongBits(misfit[i]));
        }
        return Double.longBitsToDouble(least);
    }

    /** Returns how many cells of this one's size would fill a column of the first grid. */
    double perColumn(int index) {
        return QUARTERINGS[level[index]] * layers[index];
    }
}
