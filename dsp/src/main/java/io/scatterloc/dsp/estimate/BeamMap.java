package io.scatterloc.dsp.estimate;

import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The map P(τ, θ) = Σ |fᴴ(τ) H a*(θ)|² over any number of responses H. For snapshots it is the beamformer's power, and
 * for the vectors of a signal subspace it is what MUSIC subtracts from ‖u‖².
 *
 * <p>P is a trigonometric polynomial in both variables. Its coefficients are found once, by short FFTs, after which a
 * row costs the same however many responses there were. Nothing is allocated after construction but by {@link
 * #tabulate}.
 */
final class BeamMap {
    private final int gridSize;
    private final int tones;
    private final int antennas;
    private final int points;
    private final DoubleFFT_1D fft;
    private final double[][] taps;
    /** For each antenna lag, interleaved complex values over the tone lags modulo {@code points}. */
    private final double[][] coefficients;

    private final double[] cos;
    private final double[] sin;
    private final double[] lags;
    private double[][] table = new double[0][];
    private boolean tabulated;
    private double ceiling;

    BeamMap(int gridSize, int tones, int antennas) {
        this.gridSize = gridSize;
        this.tones = tones;
        this.antennas = antennas;
        points = Integer.highestOneBit(4 * tones - 1);
        fft = new DoubleFFT_1D(points);
        taps = new double[antennas][2 * points];
        coefficients = new double[antennas][2 * points];
        cos = new double[gridSize];
        sin = new double[gridSize];
        Arrays.setAll(cos, i -> Math.cos(2 * Math.PI * i / gridSize));
        Arrays.setAll(sin, i -> Math.sin(2 * Math.PI * i / gridSize));
        lags = new double[2 * antennas];
    }

    /** The responses may have more antennas than the map, which then takes those in the middle. */
    void load(List<double[]> responses) {
        tabulated = false;
        for (double[] row : coefficients) {
            Arrays.fill(row, 0);
        }
        for (int k = 0; k < responses.size(); k++) {
            add(responses.get(k));
        }
        ceiling = 0;
        for (int i = 0; i < 2 * points; i += 2) {
            double sum = coefficients[0][i];
            for (int lag = 1; lag < antennas; lag++) {
                double[] c = coefficients[lag];
                sum += 2 * Math.sqrt(c[i] * c[i] + c[i + 1] * c[i + 1]);
            }
            ceiling = Math.max(ceiling, sum);
        }
        for (double[] row : coefficients) {
            fft.complexForward(row);
            Responses.scale(row, 1.0 / points);
        }
    }

    /** An approximate upper bound of the map over all delays and angles. */
    double ceiling() {
        return ceiling;
    }

    /** Works out every delay at once, which pays if most will be asked for. */
    void tabulate(DoubleFFT_1D gridFft) {
        if (table.length == 0) {
            table = new double[antennas][2 * gridSize];
        }
        for (int lag = 0; lag < antennas; lag++) {
            Arrays.fill(table[lag], 0);
            for (int d = 1 - tones; d < tones; d++) {
                int from = 2 * (d & (points - 1));
                int to = 2 * Math.floorMod(d, gridSize);
                table[lag][to] += coefficients[lag][from];
                table[lag][to + 1] += coefficients[lag][from + 1];
            }
            gridFft.complexInverse(table[lag], false);
        }
        tabulated = true;
    }

    /** The row at one delay, as lags over the antennas for {@link AngleGrid}. The next call overwrites it. */
    double[] lagsAt(int delay) {
        int step = Math.floorMod(delay, gridSize);
        for (int lag = 0; lag < antennas; lag++) {
            if (tabulated) {
                lags[lag] = table[lag][2 * step];
                lags[antennas + lag] = table[lag][2 * step + 1];
            } else {
                sum(lag, step);
            }
        }
        return lags;
    }

    private void sum(int lag, int step) {
        double[] c = coefficients[lag];
        double re = c[0];
        double im = c[1];
        int phase = 0;
        for (int up = 2; up < 2 * tones; up += 2) {
            phase += phase + step < gridSize ? step : step - gridSize;
            int down = c.length - up;
            re += (c[up] + c[down]) * cos[phase] - (c[up + 1] - c[down + 1]) * sin[phase];
            im += (c[up + 1] + c[down + 1]) * cos[phase] + (c[up] - c[down]) * sin[phase];
        }
        lags[lag] = re;
        lags[antennas + lag] = im;
    }

    private void add(double[] response) {
        int width = response.length / 2;
        int given = width / tones;
        int skipped = (given - antennas) / 2;
        for (int m = 0; m < antennas; m++) {
            double[] x = taps[m];
            Arrays.fill(x, 0);
            for (int n = 0; n < tones; n++) {
                x[2 * n] = response[n * given + skipped + m];
                x[2 * n + 1] = response[width + n * given + skipped + m];
            }
            fft.complexInverse(x, false);
            for (int lag = 0; lag <= m; lag++) {
                double[] y = taps[m - lag];
                double[] c = coefficients[lag];
                for (int i = 0; i < x.length; i += 2) {
                    c[i] += x[i] * y[i] + x[i + 1] * y[i + 1];
                    c[i + 1] += x[i + 1] * y[i] - x[i] * y[i + 1];
                }
            }
        }
    }
}
