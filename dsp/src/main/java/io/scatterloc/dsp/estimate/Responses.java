package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import java.util.ArrayList;
import java.util.List;

/** Operations on lists of responses in double precision, each laid out like a snapshot. */
final class Responses {
    private Responses() {}

    /** The snapshots that are not all zero, scaled to a mean power of 1 a value; none if any value is not finite. */
    static List<double[]> of(Snapshots snapshots) {
        List<double[]> rows = new ArrayList<>();
        double total = 0;
        for (int k = 0; k < snapshots.count(); k++) {
            float[] given = snapshots.row(k);
            double[] row = new double[given.length];
            for (int i = 0; i < row.length; i++) {
                row[i] = given[i];
            }
            double energy = energy(row);
            total += energy;
            if (energy > 0) {
                rows.add(row);
            }
        }
        if (!Double.isFinite(total)) {
            return List.of();
        }
        for (double[] row : rows) {
            scale(row, Math.sqrt((double) rows.size() * snapshots.width() / total));
        }
        return rows;
    }

    static double energy(double[] row) {
        double sum = 0;
        for (double value : row) {
            sum += value * value;
        }
        return sum;
    }

    static void scale(double[] row, double factor) {
        for (int i = 0; i < row.length; i++) {
            row[i] *= factor;
        }
    }

    /** Every antenna of every response as a response of its own. */
    static List<double[]> columns(List<double[]> responses, int antennas) {
        List<double[]> columns = new ArrayList<>();
        for (double[] response : responses) {
            for (int m = 0; m < antennas; m++) {
                double[] column = new double[response.length / antennas];
                for (int n = 0; n < column.length; n++) {
                    column[n] = response[n * antennas + m];
                }
                columns.add(column);
            }
        }
        return columns;
    }

    /** The circular mean of the power over delay, from −½ to ½ of the circle. */
    static double meanDelayTurns(List<double[]> responses, int antennas) {
        double re = 0;
        double im = 0;
        for (double[] x : responses) {
            int width = x.length / 2;
            for (int i = antennas; i < width; i++) {
                re += x[i] * x[i - antennas] + x[width + i] * x[width + i - antennas];
                im += x[width + i] * x[i - antennas] - x[i] * x[width + i - antennas];
            }
        }
        return -Math.atan2(im, re) / (2 * Math.PI);
    }

    /** For each response H, the row fᴴ(τ)H over the antennas, at a delay given as a share of the circle. */
    static List<double[]> taps(List<double[]> responses, int antennas, double turns) {
        int width = responses.get(0).length / 2;
        double[] cos = new double[width / antennas];
        double[] sin = new double[cos.length];
        for (int n = 0; n < cos.length; n++) {
            cos[n] = Math.cos(2 * Math.PI * n * turns);
            sin[n] = Math.sin(2 * Math.PI * n * turns);
        }
        List<double[]> taps = new ArrayList<>(responses.size());
        for (double[] x : responses) {
            double[] tap = new double[2 * antennas];
            for (int m = 0; m < antennas; m++) {
                double re = 0;
                double im = 0;
                for (int n = 0, i = m; n < cos.length; n++, i += antennas) {
                    re += x[i] * cos[n] - x[width + i] * sin[n];
                    im += x[i] * sin[n] + x[width + i] * cos[n];
                }
                tap[m] = re;
                tap[antennas + m] = im;
            }
            taps.add(tap);
        }
        return taps;
    }

    /** Adds the sums along the diagonals of xxᴴ, as in {@link Lags}, to a row as long as {@code x}. */
    static void addLags(double[] x, double[] lags) {
        int size = x.length / 2;
        for (int lag = 0; lag < size; lag++) {
            for (int i = lag; i < size; i++) {
                lags[lag] += x[i] * x[i - lag] + x[size + i] * x[size + i - lag];
                lags[size + lag] += x[size + i] * x[i - lag] - x[i] * x[size + i - lag];
            }
        }
    }
}
