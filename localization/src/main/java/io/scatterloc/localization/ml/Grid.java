package io.scatterloc.localization.ml;

import io.scatterloc.localization.geometry.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The likelihood at the centre of every cell of a region. */
public final class Grid {
    private final Region region;
    private final int[] counts = {1, 1, 1};
    private final double[] values;

    /** Cells are at most {@code sideM} wide, unless that would take more than {@code mostCells}. */
    public Grid(Likelihood likelihood, Region region, double sideM, int mostCells) {
        this.region = region;
        double cells = Double.POSITIVE_INFINITY;
        for (double side = sideM; cells > mostCells; side *= 1.05) {
            cells = 1;
            for (int i = 0; i < region.dimensions(); i++) {
                counts[i] = (int) Math.max(1, Math.ceil((region.high(i) - region.low(i)) / side - 1e-6));
                cells *= counts[i];
            }
        }
        values = new double[(int) cells];
        double[] p = new double[3];
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = likelihood.at(centre(cell, p));
        }
    }

    /** The likeliest cell's centre. */
    public double[] best() {
        int best = 0;
        for (int cell = 1; cell < values.length; cell++) {
            best = values[cell] > values[best] ? cell : best;
        }
        return centre(best, new double[3]);
    }

    /** The centres of the likeliest cells that no neighbour exceeds. */
    List<double[]> peaks(int most) {
        List<Integer> peaks = new ArrayList<>();
        for (int cell = 0; cell < values.length; cell++) {
            if (isPeak(cell)) {
                peaks.add(cell);
            }
        }
        peaks.sort(Comparator.comparingDouble(cell -> -values[cell]));
        return peaks.stream()
                .limit(most)
                .map(cell -> centre(cell, new double[3]))
                .toList();
    }

    private boolean isPeak(int cell) {
        int stride = 1;
        for (int count : counts) {
            int index = cell / stride % count;
            if ((index > 0 && values[cell - stride] > values[cell])
                    || (index + 1 < count && values[cell + stride] > values[cell])) {
                return false;
            }
            stride *= count;
        }
        return true;
    }

    private double[] centre(int cell, double[] p) {
        int rest = cell;
        for (int i = 0; i < counts.length; i++) {
            p[i] = region.low(i) + (rest % counts[i] + 0.5) * (region.high(i) - region.low(i)) / counts[i];
            rest /= counts[i];
        }
        return p;
    }
}
