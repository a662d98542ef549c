package io.scatterloc.localization.direct;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.List;

/** The ranges and harmonics that one receiver has toward the cells of the first grid. */
final class GridGeometry {
    /** For each transmitter, the range by way of each cell. */
    final float[][] rangeM;

    /** For each transmitter, the least and the greatest of those in each column. */
    final float[][] shortestM;

    final float[][] longestM;

    private final FirstGrid grid;

    /** The steering for which each column's harmonics were worked out. Learning tries many, and needs few columns. */
    private final Steering[] steered;

    private float[] harmonics = new float[0];

    GridGeometry(FirstGrid grid, Point receiver, List<Transmitter> transmitters) {
        this.grid = grid;
        Cells cells = grid.cells;
        rangeM = new float[transmitters.size()][cells.count];
        shortestM = new float[transmitters.size()][grid.columns];
        longestM = new float[transmitters.size()][grid.columns];
        steered = new Steering[grid.columns];
        for (int tx = 0; tx < rangeM.length; tx++) {
            Arrays.fill(shortestM[tx], Float.POSITIVE_INFINITY);
            for (int column = 0; column < grid.columns; column++) {
                for (int cell = grid.starts[column]; cell < grid.starts[column + 1]; cell++) {
                    Point at = new Point(cells.x[cell], cells.y[cell], cells.z[cell]);
                    rangeM[tx][cell] =
                            (float) (at.distanceTo(transmitters.get(tx).position()) + at.distanceTo(receiver));
                    shortestM[tx][column] = Math.min(shortestM[tx][column], rangeM[tx][cell]);
                    longestM[tx][column] = Math.max(longestM[tx][column], rangeM[tx][cell]);
                }
            }
        }
    }

    /** Returns the harmonics of all cells, of which those in a run of columns are up to date. */
    @SuppressWarnings("ReferenceEquality") // A steering is immutable, so the same one has the same harmonics.
    float[] harmonics(Steering steering, int fromColumn, int toColumn) {
        Cells cells = grid.cells;
        int terms = steering.terms();
        if (harmonics.length != cells.count * terms) {
            harmonics = new float[cells.count * terms];
            Arrays.fill(steered, null);
        }
        for (int column = fromColumn; column < toColumn; column++) {
            if (steered[column] != steering) {
                steered[column] = steering;
                for (int cell = grid.starts[column]; cell < grid.starts[column + 1]; cell++) {
                    steering.harmonics(cells.x[cell], cells.y[cell], cells.z[cell], harmonics, cell * terms);
                }
            }
        }
        return harmonics;
    }
}
