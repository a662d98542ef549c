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
    /** Rows are kept for this many delays in a row, since the climbs of a sparse array's many lobes ask for the same. */
    private static final int KEPT_ROWS = 64;

    private final int gridSize;
    private final int tones;
    private final Baselines baselines;
    private final int firstAntenna;
    private final int lagCount;
    private final int points;
    private final DoubleFFT_1D fft;
    private final double[][] taps;
    /** For each antenna lag, interleaved complex values over the tone lags modulo {@code points}. */
    private final double[][] coefficients;

    private final double[] cos;
    private final double[] sin;
    private final double[][] keptLags;
    private final int[] keptStep = new int[KEPT_ROWS];
    private double[][] table = new double[0][];
    private boolean tabulated;
    private double ceiling;

    /** The responses may have more antennas than the baselines, which then begin at {@code firstAntenna}. */
    BeamMap(int gridSize, int tones, Baselines baselines, int firstAntenna) {
        this.gridSize = gridSize;
        this.tones = tones;
        this.baselines = baselines;
        this.firstAntenna = firstAntenna;
        lagCount = baselines.size();
        points = Integer.highestOneBit(4 * tones - 1);
        fft = new DoubleFFT_1D(points);
        taps = new double[baselines.antennas()][2 * points];
        coefficients = new double[lagCount][2 * points];
        cos = new double[gridSize];
        sin = new double[gridSize];
        Arrays.setAll(cos, i -> Math.cos(2 * Math.PI * i / gridSize));
        Arrays.setAll(sin, i -> Math.sin(2 * Math.PI * i / gridSize));
        keptLags = new double[KEPT_ROWS][2 * lagCount];
    }

    void load(List<double[]> responses) {
        tabulated = false;
        Arrays.fill(keptStep, -1);
        for (double[] row : coefficients) {
            Arrays.fill(row, 0);
        }
        for (int k = 0; k < responses.size(); k++) {
            add(responses.get(k));
        }
        ceiling = 0;
        for (int i = 0; i < 2 * points; i += 2) {
            double sum = coefficients[0][i];
            for (int lag = 1; lag < lagCount; lag++) {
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
            table = new double[lagCount][2 * gridSize];
        }
        for (int lag = 0; lag < lagCount; lag++) {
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

    /** The row at one delay, as lags over the antennas for {@link AngleGrid}. A later call may overwrite it. */
    double[] lagsAt(int delay) {
        int step = Math.floorMod(delay, gridSize);
        double[] lags = keptLags[step % KEPT_ROWS];
        if (keptStep[step % KEPT_ROWS] == step) {
            return lags;
        }
        keptStep[step % KEPT_ROWS] = step;
        for (int lag = 0; lag < lagCount; lag++) {
            if (tabulated) {
                lags[lag] = table[lag][2 * step];
                lags[lagCount + lag] = table[lag][2 * step + 1];
            } else {
                sum(lag, step, lags);
            }
        }
        return lags;
    }

    private void sum(int lag, int step, double[] lags) {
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
        lags[lagCount + lag] = im;
    }

    private void add(double[] response) {
        int width = response.length / 2;
        int given = width / tones;
        for (int m = 0; m < taps.length; m++) {
            double[] x = taps[m];
            Arrays.fill(x, 0);
            for (int n = 0; n < tones; n++) {
                x[2 * n] = response[n * given + firstAntenna + m];
                x[2 * n + 1] = response[width + n * given + firstAntenna + m];
            }
            fft.complexInverse(x, false);
            for (int from = 0; from <= m; from++) {
                double[] y = taps[from];
                double[] c = coefficients[baselines.lag(from, m)];
                for (int i = 0; i < x.length; i += 2) {
                    c[i] += x[i] * y[i] + x[i + 1] * y[i + 1];
                    c[i + 1] += x[i + 1] * y[i] - x[i] * y[i + 1];
                }
            }
        }
    }
}
