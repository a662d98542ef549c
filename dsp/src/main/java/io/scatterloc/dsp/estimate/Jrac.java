package io.scatterloc.dsp.estimate;

import java.util.Arrays;

/**
 * Joint range-angle clustering (JRAC). MUSIC selects the delays to examine, and the heat map |fᴴ(τ) H a*(θ)|² over them
 * is clipped into clusters. The peak of the earliest cluster is the direct path.
 *
 * <p>The map is smooth over a resolution cell, so clusters are outlined on every few delays, and only a peak is then
 * sought on the full grid.
 */
final class Jrac implements ArrivalFinder {
    private static final int ROWS_PER_CELL = 6;

    private final double delayThreshold;
    private final double clipThreshold;
    private final Baselines baselines;
    private final int stride;
    private final int[] rowDelay;
    private final boolean[] rowEndsRun;
    private final double[] rowPeak;
    private final Lags[] rowCovariance;
    private final float[][] heat;
    private final Lags probeCovariance;
    private final float[] probe;
    private final boolean[] lit;

    /** The angles of each cluster in turn, and where each cluster begins among them. */
    private final int[] members;

    private final int[] clusterStart;
    private final Arrival clusterPeak = new Arrival();
    private int rows;

    /** @param cellSteps grid steps in a resolution cell, 1 / bandwidth */
    Jrac(double delayThreshold, double clipThreshold, AngleGrid angles, int cellSteps, int widestWindow) {
        this.delayThreshold = delayThreshold;
        this.clipThreshold = clipThreshold;
        baselines = angles.baselines();
        int anglePoints = angles.size();
        stride = Math.max(1, Integer.highestOneBit(cellSteps / ROWS_PER_CELL));
        // A run adds at most its two ends to the regular rows, and there are about as many runs as cells.
        int runs = 2 + 2 * widestWindow / Math.max(1, cellSteps);
        int capacity = Math.min(widestWindow + 1, widestWindow / stride + 1 + 2 * runs);
        rowDelay = new int[capacity];
        rowEndsRun = new boolean[capacity];
        rowPeak = new double[capacity];
        rowCovariance = new Lags[capacity];
        Arrays.setAll(rowCovariance, row -> new Lags(baselines.size()));
        heat = new float[capacity][2 * anglePoints];
        probeCovariance = new Lags(baselines.size());
        probe = new float[2 * anglePoints];
        lit = new boolean[anglePoints];
        members = new int[anglePoints];
        clusterStart = new int[anglePoints + 1];
    }

    @Override
    public boolean find(BandStatistics channel, DelaySpectrum spectrum, AngleGrid angles, Arrival arrival) {
        chooseRows(channel, spectrum);
        if (rows == 0) {
            return false;
        }
        double clip = clipThreshold * drawHeatMap(angles);
        // Every cluster within the first delay cluster is earlier than any of the next, so the others need no outline.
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
            double height = highestPoint(from, to, cluster);
            if (height < clip) {
                continue; // The product of these two intervals is empty.
            }
            height = climb(channel, spectrum, angles, cluster, height);
            if (bestHeight == 0
                    || clusterPeak.delay < arrival.delay
                    || (clusterPeak.delay == arrival.delay && height > bestHeight)) {
                bestHeight = height;
                arrival.delay = clusterPeak.delay;
                arrival.angle = clusterPeak.angle;
            }
        }
        // A peak on the window's edge is the flank of a path that lies outside it.
        return bestHeight > 0 && arrival.delay > spectrum.first() && arrival.delay < spectrum.last();
    }

    /** Takes every {@code stride}-th delay of each run that MUSIC passes, and its last. */
    private void chooseRows(BandStatistics channel, DelaySpectrum spectrum) {
        rows = 0;
        int start = spectrum.next(spectrum.first(), delayThreshold, true);
        while (start <= spectrum.last()) {
            int end = spectrum.next(start + 1, delayThreshold, false) - 1;
            for (int delay = start; delay < end + stride && rows < heat.length; delay += stride) {
                rowDelay[rows] = Math.min(delay, end);
                rowEndsRun[rows] = delay >= end;
                channel.spatialCovariance(rowDelay[rows], baselines, rowCovariance[rows]);
                rowPeak[rows] = rowCovariance[rows].ceiling();
                rows++;
            }
            start = spectrum.next(end + 2, delayThreshold, true);
        }
    }

    /** Returns the maximum. A row whose ceiling shows that it will be clipped away is not drawn, and has no peak. */
    private double drawHeatMap(AngleGrid angles) {
        int likeliest = 0;
        for (int row = 1; row < rows; row++) {
            likeliest = rowPeak[row] > rowPeak[likeliest] ? row : likeliest;
        }
        double highest = 0;
        for (int i = 0; i < rows; i++) {
            int row = likeliest + i - (likeliest + i < rows ? 0 : rows);
            rowPeak[row] = rowPeak[row] < clipThreshold * highest ? 0 : drawRow(row, angles);
            highest = Math.max(highest, rowPeak[row]);
        }
        return highest;
    }

    private float drawRow(int row, AngleGrid angles) {
        float[] power = heat[row];
        angles.scan(rowCovariance[row], power);
        float peak = 0;
        for (int i = 0; i < angles.size(); i++) {
            if (power[i] > peak) {
                peak = power[i];
            }
        }
        return peak;
    }

    private boolean passes(DelaySpectrum spectrum, int delay) {
        return delay >= spectrum.first() && delay <= spectrum.last() && spectrum.reaches(delay, delayThreshold);
    }

    /** Gathers the connected sets of angles at which any delay survives clipping, and returns how many there are. */
    private int clusterAngles(AngleGrid angles, double clip) {
        int size = angles.size();
        for (int row = 0; row < rows; row++) {
            if (rowPeak[row] >= clip) {
                for (int i = 0; i < size; i++) {
                    if (heat[row][i] >= clip) {
                        lit[i] = true;
                    }
                }
            }
        }
        int clusters = 0;
        int end = 0;
        for (int i = 0; i < size; i++) {
            if (lit[i]) {
                end = flood(angles, i, end);
                clusterStart[++clusters] = end;
            }
        }
        return clusters;
    }

    /** Moves a lit angle and all that are joined to it into the members from {@code from} on, and returns their end. */
    private int flood(AngleGrid angles, int seed, int from) {
        int end = from;
        members[end++] = seed;
        lit[seed] = false;
        for (int next = from; next < end; next++) {
            for (int other : angles.neighbours(members[next])) {
                if (lit[other]) {
                    lit[other] = false;
                    members[end++] = other;
                }
            }
        }
        return end;
    }

    private double highestPoint(int fromRow, int toRow, int cluster) {
        double height = 0;
        for (int row = fromRow; row <= toRow; row++) {
            if (rowPeak[row] > height) {
                height = raisePeak(heat[row], rowDelay[row], cluster, height);
            }
        }
        return height;
    }

    /** Moves the peak to the best delay of the full grid, halving the step. */
    private double climb(BandStatistics channel, DelaySpectrum spectrum, AngleGrid angles, int cluster, double start) {
        double height = start;
        for (int step = stride / 2; step > 0; step /= 2) {
            int centre = clusterPeak.delay;
            for (int delay = centre - step; delay <= centre + step && clusterPeak.delay == centre; delay += 2 * step) {
                if (passes(spectrum, delay)) {
                    channel.spatialCovariance(delay, baselines, probeCovariance);
                    angles.scan(probeCovariance, probe);
                    height = raisePeak(probe, delay, cluster, height);
                }
            }
        }
        return height;
    }

    private double raisePeak(float[] row, int delay, int cluster, double start) {
        float height = (float) start;
        for (int member = clusterStart[cluster]; member < clusterStart[cluster + 1]; member++) {
            int i = members[member];
            if (row[i] > height) {
                height = row[i];
                clusterPeak.delay = delay;
                clusterPeak.angle = i;
            }
        }
        return height;
    }
}
