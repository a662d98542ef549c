package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Equal steps in sin θ from −1 up to +1, at one wavelength. Elements more than half a wavelength apart see the same
 * phases at several angles, so the grid then spans only the alias nearest broadside and the locator tries the others.
 */
final class AngleGrid {
    private final Kernels kernels = Kernels.best();
    private final int size;
    private final double widestSine;
    private final boolean circular;
    private final float[][] harmonics;
    private final double[][] cos;
    private final double[][] sin;

    AngleGrid(int points, int antennas, double spacingWavelengths) {
        size = antennas == 1 ? 1 : points;
        widestSine = Math.min(1, 0.5 / spacingWavelengths);
        circular = spacingWavelengths >= 0.5 - 1.0 / size;
        harmonics = new float[antennas][2 * size];
        cos = new double[antennas][size];
        sin = new double[antennas][size];
        for (int lag = 1; lag < antennas; lag++) {
            for (int i = 0; i < size; i++) {
                double phase = 2 * Math.PI * lag * spacingWavelengths * sine(i);
                cos[lag][i] = 2 * Math.cos(phase);
                sin[lag][i] = 2 * Math.sin(phase);
                harmonics[lag][i] = (float) cos[lag][i];
                harmonics[lag][size + i] = (float) sin[lag][i];
            }
        }
    }

    int size() {
        return size;
    }

    double sine(int index) {
        int fromBroadside = index - size / 2;
        return widestSine * 2 * fromBroadside / size;
    }

    /** Whether the last point is the first one's neighbour, as it is from half-wavelength spacing up. */
    boolean circular() {
        return circular;
    }

    /**
     * Writes aᴴ(θ) R a(θ) for every angle, where a[m] = exp(+j2π · m · spacing · sin θ / λ).
     *
     * @param power twice the grid's size; the second half is scratch
     */
    void scan(Lags covariance, float[] power) {
        Arrays.fill(power, covariance.row[0]);
        kernels.combine(power, harmonics, covariance.row, 1, harmonics.length);
    }

    /** Writes the same scan in double precision, for the lags of this many antennas or fewer. */
    void scan(double[] lags, double[] power) {
        int antennas = lags.length / 2;
        Arrays.fill(power, lags[0]);
        for (int lag = 1; lag < antennas; lag++) {
            double re = lags[lag];
            double im = lags[antennas + lag];
            double[] cosines = cos[lag];
            double[] sines = sin[lag];
            for (int i = 0; i < size; i++) {
                power[i] += re * cosines[i] + im * sines[i];
            }
        }
    }

    /** Returns one point of {@link #scan(double[], double[])}. */
    double power(double[] lags, int index) {
        int antennas = lags.length / 2;
        double sum = lags[0];
        for (int lag = 1; lag < antennas; lag++) {
            sum += lags[lag] * cos[lag][index] + lags[antennas + lag] * sin[lag][index];
        }
        return sum;
    }

    /** The neighbour on side −1 or +1. Where the grid ends, a point is its own. */
    int beside(int index, int side) {
        return circular ? Math.floorMod(index + side, size) : Math.max(0, Math.min(size - 1, index + side));
    }
}
