package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Reduces a window to the few directions that hold more than noise, and gives one time series for each.
 *
 * <p>Directions are found one at a time: take the stretch with the most energy still unexplained, start from its
 * strongest frame, and run power iterations on that stretch alone. Only the span matters, not which tag gave which
 * direction. Whatever is strong ends up in it, decodable or not, and can then be steered away from.
 */
final class Subspace {
    private static final int MOST_ITERATIONS = 3;

    /** A direction this many times above the threshold is already good after one iteration. */
    private static final float CLEAR = 6;

    /** The search ends after this many stretches held nothing; the first may have been a diffuse residue. */
    private static final int MOST_MISSES = 2;

    private final Kernels kernels;
    private final int width;
    private final int length;
    private final int stretch;
    private final float threshold;
    private final float[][] directions;
    private final float[][] series;
    private final float[][] whitened;
    private final float[] unexplained;
    private final float[] product = new float[2];
    private int rank;

    Subspace(FramePlan plan, Timing timing) {
        kernels = plan.kernels();
        width = plan.groupWidth();
        length = timing.window();
        stretch = timing.packetFrames() / 3;
        // The largest eigenvalue that noise alone gives a stretch (Marchenko and Pastur), with a margin.
        threshold = (float) (1.15 * Math.pow(1 + Math.sqrt((double) width / stretch), 2));
        int most = Math.min(width, plan.site().processing().decoder().maxOverlap());
        directions = new float[most][2 * width];
        series = new float[most][2 * length];
        whitened = new float[most][2 * length];
        unexplained = new float[length];
    }

    int rank() {
        return rank;
    }

    int capacity() {
        return directions.length;
    }

    /** The window's frames along one of {@link #rank()} directions, with decoded packets removed. */
    float[] series(int index) {
        return series[index];
    }

    /** One of {@link #rank()} time series that are orthonormal over the window: all tags are equally strong in them. */
    float[] whitened(int index) {
        return whitened[index];
    }

    void find(Window window, float noisePower, int mostDirections) {
        for (int t = 0; t < length; t++) {
            unexplained[t] = kernels.energy(window.rows[t], 0, width);
        }
        rank = 0;
        for (int misses = 0; misses < MOST_MISSES && rank < mostDirections; ) {
            int from = strongestStretch();
            if (seek(window, from, threshold * noisePower * stretch)) {
                float[] found = series[rank];
                kernels.project(directions[rank], window.rows, 0, length, found);
                for (int t = 0; t < length; t++) {
                    unexplained[t] -= found[t] * found[t] + found[length + t] * found[length + t];
                }
                rank++;
            } else {
                Arrays.fill(unexplained, from, from + stretch, 0);
                misses++;
            }
        }
        whiten();
    }

    private int strongestStretch() {
        double sum = 0;
        for (int t = 0; t < stretch; t++) {
            sum += unexplained[t];
        }
        double best = sum;
        int from = 0;
        for (int t = stretch; t < length; t++) {
            sum += unexplained[t] - unexplained[t - stretch];
            if (sum > best) {
                best = sum;
                from = t - stretch + 1;
            }
        }
        return from;
    }

    /** Leaves the stretch's strongest new direction in the next free place, if it holds more than the least energy. */
    private boolean seek(Window window, int from, float leastEnergy) {
        int seed = from;
        for (int t = from; t < from + stretch; t++) {
            seed = unexplained[t] > unexplained[seed] ? t : seed;
        }
        float[] direction = directions[rank];
        System.arraycopy(window.rows[seed], 0, direction, 0, direction.length);
        if (orthonormalise(direction, directions, rank, width) == 0) {
            return false;
        }
        float energy = 0;
        for (int i = 0; i < MOST_ITERATIONS && energy < CLEAR * leastEnergy; i++) {
            kernels.project(direction, window.rows, from, from + stretch, series[rank]);
            Arrays.fill(direction, 0);
            kernels.combine(direction, window.rows, series[rank], from, from + stretch);
            energy = orthonormalise(direction, directions, rank, width); // ‖R Rᴴ v‖ tends to the eigenvalue from below.
        }
        return energy > leastEnergy;
    }

    /** Follows the removal of signature · {@code removed} from the window, where the signature was fitted to {@code fit}. */
    void cancel(float[] fit, int from, int to, float[] removed) {
        for (int i = 0; i < rank; i++) {
            kernels.dot(fit, series[i], from, to, product, 0);
            kernels.addScaled(series[i], removed, 0, length, -product[0], -product[1]);
        }
        whiten();
    }

    private void whiten() {
        for (int i = 0; i < rank; i++) {
            System.arraycopy(series[i], 0, whitened[i], 0, 2 * length);
            orthonormalise(whitened[i], whitened, i, length);
        }
    }

    /** Gram-Schmidt against the first {@code count} of a basis. Returns the length before it is scaled to 1. */
    private float orthonormalise(float[] vector, float[][] basis, int count, int size) {
        for (int i = 0; i < count; i++) {
            kernels.dot(basis[i], vector, 0, size, product, 0);
            kernels.addScaled(vector, basis[i], 0, size, -product[0], -product[1]);
        }
        float norm = (float) Math.sqrt(kernels.energy(vector, 0, size));
        kernels.scale(vector, norm > 0 ? 1 / norm : 0);
        return norm;
    }
}
