package io.scatterloc.localization.direct;

/** Rectangles that tile the area, of several sizes, each with the posterior's mass in it. */
final class Cells {
    final double[] x;
    final double[] y;

    /** How often a cell of the first grid was quartered to give this one. */
    final int[] level;

    /** The inverse of the posterior's density, up to a power: smaller is likelier. */
    final double[] misfit;

    final double[] mass;
    int count;

    Cells(int capacity) {
        x = new double[capacity];
        y = new double[capacity];
        level = new int[capacity];
        misfit = new double[capacity];
        mass = new double[capacity];
    }

    void set(int index, double centreX, double centreY, int cellLevel, double cellMisfit) {
        x[index] = centreX;
        y[index] = centreY;
        level[index] = cellLevel;
        misfit[index] = cellMisfit;
    }

    /** Drops the cells that have no mass. */
    void compact() {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (mass[i] > 0) {
                set(kept, x[i], y[i], level[i], misfit[i]);
                mass[kept++] = mass[i];
            }
        }
        count = kept;
    }

    double distance(int index, double toX, double toY) {
        return Math.sqrt((x[index] - toX) * (x[index] - toX) + (y[index] - toY) * (y[index] - toY));
    }
}
