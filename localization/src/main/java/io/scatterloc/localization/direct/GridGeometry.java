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

    /** For each transmitter, the bounds that its link's range sets. */
    final RangeBounds[] bounds;

    private final FirstGrid grid;

    /** The steering for which each cell's harmonics were worked out. Learning tries many, and needs few cells. */
    private final Steering[] steered;

    private float[] harmonics = new float[0];

    GridGeometry(FirstGrid grid, Point receiver, List<Transmitter> transmitters) {
        this.grid = grid;
        Cells cells = grid.cells;
        rangeM = new float[transmitters.size()][cells.count];
        bounds = new RangeBounds[rangeM.length];
        steered = new Steering[cells.count];
        for (int tx = 0; tx < rangeM.length; tx++) {
            for (int cell = 0; cell < cells.count; cell++) {
                Point at = new Point(cells.x[cell], cells.y[cell], cells.z[cell]);
                rangeM[tx][cell] = (float) (at.distanceTo(transmitters.get(tx).position()) + at.distanceTo(receiver));
            }
            bounds[tx] = new RangeBounds(grid, rangeM[tx]);
        }
    }

    /** Returns the harmonics of all cells, of which those in part of a list are up to date. */
    @SuppressWarnings("ReferenceEquality") // A steering is immutable, so the same one has the same harmonics.
    float[] harmonics(Steering steering, int[] list, int from, int to) {
        Cells cells = grid.cells;
        int terms = steering.terms();
        if (harmonics.length != cells.count * terms) {
            harmonics = new float[cells.count * terms];
            Arrays.fill(steered, null);
        }
        for (int i = from; i < to; i++) {
            int cell = list[i];
            if (steered[cell] != steering) {
                steered[cell] = steering;
                steering.harmonics(cells.x[cell], cells.y[cell], cells.z[cell], harmonics, cell * terms);
            }
        }
        return harmonics;
    }
}
