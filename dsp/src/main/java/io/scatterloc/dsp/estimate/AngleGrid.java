package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;

/**
 * The directions that an array can tell apart at one wavelength, on a {@link Lattice}, with each one's steering as a plane
 * wave. An even line's grid spans only the alias nearest broadside, and the locator tries the others.
 */
final class AngleGrid {
    private final Kernels kernels = Kernels.best();
    private final Lattice lattice;
    private final Baselines baselines;
    private final int size;
    private final float[][] harmonics;
    private final double[][] cos;
    private final double[][] sin;

    AngleGrid(int points, Steering steering) {
        this(new Lattice(points, steering), steering);
    }

    AngleGrid(Lattice lattice, Steering steering) {
        this.lattice = lattice;
        baselines = new Baselines(steering);
        size = lattice.cosines.length;
        harmonics = new float[baselines.size()][2 * size];
        cos = new double[baselines.size()][size];
        sin = new double[baselines.size()][size];
        ArrayShape shape = ArrayShape.of(steering.array());
        double[] unit = new double[3];
        for (int i = 0; i < size; i++) {
            shape.complete(lattice.cosines[i], 1, unit);
            Direction toward = new Direction(unit[0], unit[1], unit[2]);
            // On an even line the pairs that begin at the first element have every lag.
            for (int from = 0; from < (steering.array().isEvenLine() ? 1 : steering.elements()); from++) {
                for (int to = from + 1; to < steering.elements(); to++) {
                    int lag = baselines.lag(from, to);
                    double phase = steering.radiansPerM() * (steering.leadM(to, toward) - steering.leadM(from, toward));
                    cos[lag][i] = 2 * Math.cos(phase);
                    sin[lag][i] = 2 * Math.sin(phase);
                    harmonics[lag][i] = (float) cos[lag][i];
                    harmonics[lag][size + i] = (float) sin[lag][i];
                }
            }
        }
    }

    /** Makes the grid of an even line. */
    AngleGrid(int points, int antennas, double spacingWavelengths) {
        this(points, Aperture.steering(Aperture.line(antennas, spacingWavelengths), Waveform.SPEED_OF_LIGHT_M_PER_S));
    }

    int size() {
        return size;
    }

    Baselines baselines() {
        return baselines;
    }

    /** Returns sin θ, if the array is a line along its axis. */
    double sine(int index) {
        return lattice.cosines[index][0];
    }

    /** Returns a point of the lattice, which the caller must not change. */
    double[] cosines(int index) {
        return lattice.cosines[index];
    }

    /** Returns the points next to one, which the caller must not change. */
    int[] neighbours(int index) {
        return lattice.neighbours[index];
    }

    double step() {
        return lattice.step;
    }

    /**
     * Writes aᴴRa for every direction u, where a[m] = exp(+j2π · offset[m] · u / λ).
     *
     * @param power twice the grid's size; the second half is scratch
     */
    void scan(Lags covariance, float[] power) {
        Arrays.fill(power, covariance.row[0]);
        kernels.combine(power, harmonics, covariance.row, 1, harmonics.length);
    }

    /** Writes the same scan in double precision, for all lags, or for those of the first antennas of an even line. */
    void scan(double[] lags, double[] power) {
        int count = lags.length / 2;
        Arrays.fill(power, lags[0]);
        for (int lag = 1; lag < count; lag++) {
            double re = lags[lag];
            double im = lags[count + lag];
            double[] cosines = cos[lag];
            double[] sines = sin[lag];
            for (int i = 0; i < size; i++) {
                power[i] += re * cosines[i] + im * sines[i];
            }
        }
    }

    /** Returns one point of {@link #scan(double[], double[])}. */
    double power(double[] lags, int index) {
        int count = lags.length / 2;
        double sum = lags[0];
        for (int lag = 1; lag < count; lag++) {
            sum += lags[lag] * cos[lag][index] + lags[count + lag] * sin[lag][index];
        }
        return sum;
    }
}
