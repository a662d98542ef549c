package io.scatterloc.dsp.estimate;

import java.util.Arrays;

/**
 * Equal steps in sin θ from −1 up to +1, at one wavelength. Elements more than half a wavelength apart see the same
 * phases at several angles, so the grid then spans only the alias nearest broadside and the locator tries the others.
 */
final class AngleGrid {
    private final int size;
    private final double widestSine;
    private final boolean circular;
    private final double[][] cos;
    private final double[][] sin;

    AngleGrid(int points, int antennas, double spacingWavelengths) {
        size = antennas == 1 ? 1 : points;
        widestSine = Math.min(1, 0.5 / spacingWavelengths);
        circular = spacingWavelengths >= 0.5 - 1.0 / size;
        cos = new double[antennas][size];
        sin = new double[antennas][size];
        for (int lag = 1; lag < antennas; lag++) {
            for (int i = 0; i < size; i++) {
                double phase = 2 * Math.PI * lag * spacingWavelengths * sine(i);
                cos[lag][i] = 2 * Math.cos(phase);
                sin[lag][i] = 2 * Math.sin(phase);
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

    /** Writes aᴴ(θ) R a(θ) for every angle, where a[m] = exp(+j2π · m · spacing · sin θ / λ). */
    void scan(Lags covariance, double[] power) {
        Arrays.fill(power, 0, size, covariance.re[0]);
        for (int lag = 1; lag < cos.length; lag++) {
            double re = covariance.re[lag];
            double im = covariance.im[lag];
            double[] c = cos[lag];
            double[] s = sin[lag];
            for (int i = 0; i < size; i++) {
                power[i] += re * c[i] + im * s[i];
            }
        }
    }
}
