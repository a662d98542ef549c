package io.scatterloc.dsp.estimate;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds the earliest peak of a {@link BeamMap} that is high enough. The map is smooth over a resolution cell, so peaks
 * are spotted on a few delays of each cell, and then climbed on the full grid.
 */
final class PeakFinder {
    private static final int ROWS_PER_CELL = 8;

    /** The nearest row shows at least this share of a peak: it is within 1/16 of a cell, where sinc² is 0.99. */
    private static final double LEAST_SHARE_SEEN = 0.9;

    private final BeamMap map;
    private final int stride;
    private final double[][] rows;
    private int[] delay = new int[16];
    private int[] angle = new int[16];
    private double[] height = new double[16];
    private int count;

    /** @param cellSteps grid steps in the map's resolution cell */
    PeakFinder(BeamMap map, int cellSteps, int anglePoints) {
        this.map = map;
        stride = Math.max(1, Integer.highestOneBit(cellSteps / ROWS_PER_CELL));
        rows = new double[3][anglePoints];
    }

    /** @param threshold gives the least height of a path from that of the highest peak, and never falls as that rises */
    boolean find(int first, int last, AngleGrid angles, DoubleUnaryOperator threshold, Arrival arrival) {
        spot(first, last, angles, LEAST_SHARE_SEEN * threshold.applyAsDouble(0));
        double highest = 0;
        for (int peak = 0; peak < count; peak++) {
            if (height[peak] >= LEAST_SHARE_SEEN * threshold.applyAsDouble(highest)) {
                climb(peak, angles);
            }
            height[peak] = delay[peak] < first || delay[peak] > last ? 0 : height[peak];
            highest = Math.max(highest, height[peak]);
        }
        double least = threshold.applyAsDouble(highest);
        int best = -1;
        for (int peak = 0; peak < count; peak++) {
            if (height[peak] >= least
                    && (best < 0
                            || delay[peak] < delay[best]
                            || (delay[peak] == delay[best] && height[peak] > height[best]))) {
                best = peak;
            }
        }
        if (best >= 0) {
            arrival.delay = delay[best];
            arrival.angle = angle[best];
        }
        return best >= 0;
    }

    private void spot(int first, int last, AngleGrid angles, double floor) {
        count = 0;
        scan(first - stride, angles, floor, rows[0]);
        boolean lit = scan(first, angles, floor, rows[1]);
        for (int at = first, n = 0; at < last + stride; at += stride, n++) {
            double[] before = rows[n % 3];
            double[] row = rows[(n + 1) % 3];
            double[] after = rows[(n + 2) % 3];
            int points = lit ? angles.size() : 0;
            lit = scan(at + stride, angles, floor, after);
            for (int i = 0; i < points; i++) {
                double value = row[i];
                if (value >= floor && value > before[i] && value >= after[i] && isPeak(row, i, angles)) {
                    add(at, i, value);
                }
            }
        }
    }

    /** Draws one row and returns true, unless a bound shows that all of it lies under the floor. It is then zero. */
    private boolean scan(int at, AngleGrid angles, double floor, double[] row) {
        double[] lags = map.lagsAt(at);
        int size = lags.length / 2;
        double ceiling = lags[0];
        for (int lag = 1; lag < size; lag++) {
            ceiling += 2 * Math.sqrt(lags[lag] * lags[lag] + lags[size + lag] * lags[size + lag]);
        }
        if (ceiling < floor) {
            Arrays.fill(row, 0);
            return false;
        }
        angles.scan(lags, row);
        return true;
    }

    private static boolean isPeak(double[] row, int index, AngleGrid angles) {
        for (int other : angles.neighbours(index)) {
            if (row[other] > row[index]) {
                return false;
            }
        }
        return true;
    }

    private void add(int atDelay, int atAngle, double value) {
        if (count == delay.length) {
            delay = Arrays.copyOf(delay, 2 * count);
            angle = Arrays.copyOf(angle, 2 * count);
            height = Arrays.copyOf(height, 2 * count);
        }
        delay[count] = atDelay;
        angle[count] = atAngle;
        height[count++] = value;
    }

    /** Each delay is tried at its own best angle, so a slanting ridge is followed to its top. */
    private void climb(int peak, AngleGrid angles) {
        for (int step = stride; step > 0; step /= 2) {
            boolean moved = true;
            while (moved) {
                moved = tryDelay(peak, delay[peak] - step, angles) || tryDelay(peak, delay[peak] + step, angles);
            }
        }
    }

    private boolean tryDelay(int peak, int at, AngleGrid angles) {
        double[] lags = map.lagsAt(at);
        int best = angle[peak];
        double value = angles.power(lags, best);
        for (int from = -1; from != best; ) {
            from = best;
            for (int other : angles.neighbours(from)) {
                double power = angles.power(lags, other);
                if (power > value) {
                    best = other;
                    value = power;
                }
            }
        }
        if (value <= height[peak]) {
            return false;
        }
        delay[peak] = at;
        angle[peak] = best;
        height[peak] = value;
        return true;
    }
}
