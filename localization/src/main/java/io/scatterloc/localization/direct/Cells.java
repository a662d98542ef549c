package io.scatterloc.localization.direct;

import java.util.Arrays;

/** Boxes in the area, of several sizes, each with the posterior's weight in it. Without heights they are flat. */
final class Cells {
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

    /** Appends a run of other cells, with a misfit of 1. */
    void append(Cells other, int from, int to) {
        int length = to - from;
        System.arraycopy(other.x, from, x, count, length);
        System.arraycopy(other.y, from, y, count, length);
        System.arraycopy(other.z, from, z, count, length);
        System.arraycopy(other.level, from, level, count, length);
        System.arraycopy(other.layers, from, layers, count, length);
        Arrays.fill(misfit, count, count + length, 1);
        Arrays.fill(weight, count, count + length, -1);
        count += length;
    }

    double leastMisfit() {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            least = misfit[i] < least ? misfit[i] : least;
        }
        return least;
    }

    /** Returns how many cells of this one's size would fill a column of the first grid. */
    double perColumn(int index) {
        return (double) (1L << (2 * level[index])) * layers[index];
    }
}
