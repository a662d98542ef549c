package io.scatterloc.dsp.estimate;

import java.util.Arrays;

/**
 * Joint range-angle clustering. MUSIC picks the delays worth a look; the heat map |fᴴ(τ) H a*(θ)|² over them is clipped
 * into islands; the earliest island's summit is the direct path.
 *
 * <p>The map is smooth over a resolution cell, so the islands are outlined on every few delays, and only a summit is
 * then sought on the full grid.
 */
final class Jrac implements ArrivalFinder {
    private static final int ROWS_PER_CELL = 6;
    private static final int NO_CLUSTER = -1;

    private final double delayThreshold;
    private final double clipThreshold;
    private final int stride;
    private final int[] rowDelay;
    private final boolean[] rowEndsRun;
    private final double[] rowPeak;
    private final double[][] heat;
    private final double[] probe;
    private final int[] angleCluster;
    private final Arrival summit = new Arrival();
    private int rows;

    /** @param cellSteps grid steps in a resolution cell, 1 / bandwidth */
    Jrac(double delayThreshold, double clipThreshold, int anglePoints, int cellSteps, int widestWindow) {
        this.delayThreshold = delayThreshold;
        this.clipThreshold = clipThreshold;
        stride = Math.max(1, Integer.highestOneBit(cellSteps / ROWS_PER_CELL));
        // A run adds at most its two ends to the regular rows, and there are about as many runs as cells.
        int runs = 2 + 2 * widestWindow / Math.max(1, cellSteps);
        int capacity = Math.min(widestWindow + 1, widestWindow / stride + 1 + 2 * runs);
        rowDelay = new int[capacity];
        rowEndsRun = new boolean[capacity];
        rowPeak = new double[capacity];
        heat = new double[capacity][anglePoints];
        probe = new double[anglePoints];
        angleCluster = new int[anglePoints];
    }

    @Override
    public boolean find(CoherentChannel channel, DelaySpectrum spectrum, AngleGrid angles, Arrival arrival) {
        double clip = clipThreshold * drawHeatMap(channel, spectrum, angles);
        if (rows == 0) {
            return false;
        }
        // Every island of the first delay cluster is earlier than any of the next, so the others need no outline.
        int from = 0;
        while (from < rows - 1 && rowPeak[from] < clip) {
            from++;
        }
        int to = from;
        while (to < rows - 1 && !rowEndsRun[to] && rowPeak[to + 1] >= clip) {
            to++;
        }
        int clusters = clusterAngles(angles, clip);
        double bestHeight = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            double height = highestPoint(from, to, cluster, angles.size());
            if (height < clip) {
                continue; // The product of these two intervals is empty.
            }
            height = climb(channel, spectrum, angles, cluster, height);
            if (bestHeight == 0
                    || summit.delay < arrival.delay
                    || (summit.delay == arrival.delay && height > bestHeight)) {
                bestHeight = height;
                arrival.delay = summit.delay;
                arrival.angle = summit.angle;
            }
        }
        // A summit on the window's edge is the flank of a path that lies outside it.
        return bestHeight > 0 && arrival.delay > spectrum.first() && arrival.delay < spectrum.last();
    }

    /** Draws every {@code stride}-th delay of each run that MUSIC passes, and its last. Returns the maximum. */
    private double drawHeatMap(CoherentChannel channel, DelaySpectrum spectrum, AngleGrid angles) {
        rows = 0;
        double highest = 0;
        int runLength = 0;
        for (int delay = spectrum.first(); delay <= spectrum.last() && rows < heat.length; delay++) {
            if (!passes(spectrum, delay)) {
                runLength = 0;
                continue;
            }
            boolean endsRun = !passes(spectrum, delay + 1);
            if ((runLength++ & (stride - 1)) == 0 || endsRun) {
                double[] row = heat[rows];
                angles.scan(channel.spatialCovariance(delay), row);
                double peak = 0;
                for (int i = 0; i < angles.size(); i++) {
                    if (row[i] > peak) {
                        peak = row[i];
                    }
                }
                rowDelay[rows] = delay;
                rowEndsRun[rows] = endsRun;
                rowPeak[rows++] = peak;
                highest = Math.max(highest, peak);
            }
        }
        return highest;
    }

    private boolean passes(DelaySpectrum spectrum, int delay) {
        return delay >= spectrum.first() && delay <= spectrum.last() && spectrum.reaches(delay, delayThreshold);
    }

    /** Numbers the runs of angles at which any delay survives clipping, and returns how many there are. */
    private int clusterAngles(AngleGrid angles, double clip) {
        int size = angles.size();
        Arrays.fill(angleCluster, NO_CLUSTER);
        for (int row = 0; row < rows; row++) {
            if (rowPeak[row] >= clip) {
                for (int i = 0; i < size; i++) {
                    if (heat[row][i] >= clip) {
                        angleCluster[i] = 0;
                    }
                }
            }
        }
        int clusters = 0;
        for (int i = 0; i < size; i++) {
            if (angleCluster[i] != NO_CLUSTER) {
                angleCluster[i] = i > 0 && angleCluster[i - 1] != NO_CLUSTER ? clusters - 1 : clusters++;
            }
        }
        if (angles.circular() && clusters > 1 && angleCluster[0] == 0 && angleCluster[size - 1] != NO_CLUSTER) {
            clusters--;
            for (int i = size - 1; angleCluster[i] == clusters; i--) {
                angleCluster[i] = 0;
            }
        }
        return clusters;
    }

    private double highestPoint(int fromRow, int toRow, int cluster, int size) {
        double height = 0;
        for (int row = fromRow; row <= toRow; row++) {
            if (rowPeak[row] > height) {
                height = raiseSummit(heat[row], rowDelay[row], cluster, size, height);
            }
        }
        return height;
    }

    /** Moves the summit to the best delay of the full grid, halving the step. */
    private double climb(CoherentChannel channel, DelaySpectrum spectrum, AngleGrid angles, int cluster, double start) {
        double height = start;
        for (int step = stride / 2; step > 0; step /= 2) {
            int centre = summit.delay;
            for (int delay = centre - step; delay <= centre + step && summit.delay == centre; delay += 2 * step) {
                if (passes(spectrum, delay)) {
                    angles.scan(channel.spatialCovariance(delay), probe);
                    height = raiseSummit(probe, delay, cluster, angles.size(), height);
                }
            }
        }
        return height;
    }

    private double raiseSummit(double[] row, int delay, int cluster, int size, double start) {
        double height = start;
        for (int i = 0; i < size; i++) {
            if (row[i] > height && angleCluster[i] == cluster) {
                height = row[i];
                summit.delay = delay;
                summit.angle = i;
            }
        }
        return height;
    }
}
