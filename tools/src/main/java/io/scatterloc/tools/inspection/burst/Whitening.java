package io.scatterloc.tools.inspection.burst;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Reduces a window of frames to the directions that hold more than noise, as time series that are orthonormal. Near and
 * far tags are equally strong in them, and different tags nearly at right angles.
 */
final class Whitening {
    private static final int STRETCH = 128;
    private static final int MOST_DIRECTIONS = 32;
    private static final int ITERATIONS = 3;
    /** A tag's bit edges leak along many further directions, each under this share of its energy. */
    private static final double LEAKAGE = 1e-3;

    private static final Kernels KERNELS = Kernels.best();

    private Whitening() {}

    /** Rows and series hold their real parts and then their imaginary parts. */
    static List<float[]> series(float[][] rows, double noisePower) {
        int width = rows[0].length / 2;
        // The largest eigenvalue that noise alone gives a stretch (Marchenko and Pastur), with a margin.
        double noise = 1.5 * Math.pow(1 + Math.sqrt((double) width / STRETCH), 2) * noisePower * STRETCH;
        List<float[]> directions = new ArrayList<>();
        List<float[]> series = new ArrayList<>();
        float[] scratch = new float[2 * rows.length];
        for (int from = 0; from + STRETCH <= rows.length; from += STRETCH) {
            double energy = IntStream.range(from, from + STRETCH)
                    .mapToDouble(t -> KERNELS.energy(rows[t], 0, width))
                    .sum();
            while (directions.size() < Math.min(width, MOST_DIRECTIONS)) {
                float[] direction = new float[2 * width];
                if (seek(rows, from, directions, direction, scratch) <= noise + LEAKAGE * energy) {
                    break;
                }
                directions.add(direction);
                float[] along = new float[2 * rows.length];
                KERNELS.project(direction, rows, 0, rows.length, along);
                orthonormalise(along, series);
                series.add(along);
            }
        }
        return series;
    }

    /** Power iteration on one stretch, from a mixture of its frames. Returns the energy along the direction found. */
    private static double seek(float[][] rows, int from, List<float[]> known, float[] direction, float[] scratch) {
        Random signs = new Random(known.size());
        for (int t = from; t < from + STRETCH; t++) {
            scratch[t] = signs.nextBoolean() ? 1 : -1;
            scratch[rows.length + t] = 0;
        }
        double energy = 0;
        for (int i = 0; i <= ITERATIONS; i++) {
            Arrays.fill(direction, 0);
            KERNELS.combine(direction, rows, scratch, from, from + STRETCH);
            energy = orthonormalise(direction, known);
            KERNELS.project(direction, rows, from, from + STRETCH, scratch);
        }
        return energy;
    }

    /** Gram-Schmidt, twice over since near tags are 40 dB above far ones. Returns the length before it is scaled to 1. */
    private static double orthonormalise(float[] vector, List<float[]> basis) {
        int size = vector.length / 2;
        float[] product = new float[2];
        for (int round = 0; round < 2; round++) {
            for (float[] each : basis) {
                KERNELS.dot(each, vector, 0, size, product, 0);
                KERNELS.addScaled(vector, each, 0, size, -product[0], -product[1]);
            }
        }
        float norm = (float) Math.sqrt(KERNELS.energy(vector, 0, size));
        KERNELS.scale(vector, norm > 0 ? 1 / norm : 0);
        return norm;
    }
}
