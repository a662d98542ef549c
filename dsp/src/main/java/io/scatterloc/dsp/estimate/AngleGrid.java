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

    AngleGrid(int points, int antennas, double spacingWavelengths) {
        size = antennas == 1 ? 1 : points;
        widestSine = Math.min(1, 0.5 / spacingWavelengths);
        circular = spacingWavelengths >= 0.5 - 1.0 / size;
        harmonics = new float[antennas][2 * size];
        for (int lag = 1; lag < antennas; lag++) {
            for (int i = 0; i < size; i++) {
                double phase = 2 * Math.PI * lag * spacingWavelengths * sine(i);
                harmonics[lag][i] = (float) (2 * Math.cos(phase));
                harmonics[lag][size + i] = (float) (2 * Math.sin(phase));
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
}
