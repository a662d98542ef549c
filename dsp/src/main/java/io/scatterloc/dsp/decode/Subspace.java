package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Reduces a window to the few directions that matter, and gives one time series for each.
 *
 * <p>The window is cut into six stretches. Directions are found one at a time: take the stretch with the most energy
 * still unexplained, start from its strongest frame, and run power iterations on that stretch alone. Only the span
 * matters, not which tag gave which direction. Whatever is strong ends up in it, decodable or not, and can then be
 * steered away from.
 *
 * <p>Every packet that starts in the hop fills one of the two middle stretches, so only those are searched down to the
 * noise. The others are searched for what could disturb the weakest signal found there.
 */
final class Subspace {

    /** A direction this many times above the threshold is already good after one iteration. */
    private static final float CLEAR = 6;

    private static final int STRETCHES = 6;
    private static final int MIDDLE = 0b001100;
    private static final int OUTER = 0b110011;

    /**
     * A tag's bit edges leak into the other combs, along a dozen directions that each stay under this share of its power.
     * Following them would triple the work. This is therefore also the limit of near and far: 32 dB.
     */
    private static final float LEAKAGE = 6e-4f;

    /** The leakage in all of its directions, and the wander within a chip, together stay under this share of a tag. */
    private static final float RESIDUE = 0.02f;

    /** A signal with this share of another's power cannot disturb its bits. */
    private static final float HARMLESS = 0.1f;

    /** After each iteration, a direction must have reached this share of the threshold for the next to be worth it. */
    private static final float[] PROMISING = {0.4f, 0.75f, 1};

    private final Kernels kernels;
    private final int width;
    private final int length;
    private final int stretch;
    private final float threshold;
    private final float[][] directions;
    private final float[][] series;
    private final float[] unexplained;
    private final float[] stretchEnergy = new float[STRETCHES];
    private final float[] product = new float[2];
    private int rank;

    Subspace(FramePlan plan, Timing timing) {
        kernels = plan.kernels();
        width = plan.groupWidth();
        length = timing.window();
        stretch = length / STRETCHES;
        // The largest eigenvalue that noise alone gives a stretch (Marchenko and Pastur), with a margin.
        threshold = (float) (1.15 * Math.pow(1 + Math.sqrt((double) width / stretch), 2));
        int most = Math.min(width, plan.site().processing().decoder().maxOverlap());
        directions = new float[most][2 * width];
        series = new float[most][2 * length];
        unexplained = new float[length];
    }

    int rank() {
        return rank;
    }

    int capacity() {
        return directions.length;
    }

    /** The window's frames along each of the first {@link #rank()} directions. {@link Cancellation} changes them. */
    float[][] series() {
        return series;
    }

    void find(Window window, float noisePower, int mostDirections) {
        rank = 0;

        measure(window, MIDDLE);
        float weakest = search(window, MIDDLE, noisePower, 0, mostDirections);
        if (rank > 0) {
            measure(window, OUTER);
            search(window, OUTER, noisePower, HARMLESS * weakest, mostDirections);
        }
    }

    private void measure(Window window, int stretches) {
        for (int s = 0; s < STRETCHES; s++) {
            if ((stretches >> s & 1) != 0) {
                stretchEnergy[s] = 0;
                for (int t = s * stretch; t < (s + 1) * stretch; t++) {
                    unexplained[t] = kernels.energy(window.rows[t], 0, width);
                    stretchEnergy[s] += window.receivedEnergy[t];
                }
                for (int i = 0; i < rank; i++) {
                    explain(series[i], s * stretch, (s + 1) * stretch);
                }
            }
        }
    }

    private void explain(float[] found, int from, int to) {
        for (int t = from; t < to; t++) {
            unexplained[t] -= found[t] * found[t] + found[length + t] * found[length + t];
        }
    }

    /** Adds directions from a set of stretches until none of them has any left. Returns the weakest one's energy. */
    private float search(Window window, int stretches, float noisePower, float leastEnergy, int mostDirections) {
        float weakest = Float.MAX_VALUE;
        for (int open = stretches; open != 0 && rank < mostDirections; ) {
            int best = 0;
            float most = Float.NEGATIVE_INFINITY;
            for (int s = 0; s < STRETCHES; s++) {
                float energy = (open >> s & 1) != 0 ? unexplainedIn(s) : most;
                if (energy > most) {
                    most = energy;
                    best = s;
                }
            }
            float least = Math.max(leastEnergy, threshold * noisePower * stretch + LEAKAGE * stretchEnergy[best]);
            // The noise level is too uncertain to rule out a weak packet this way, but good enough for a neighbour.
            boolean hopeless = leastEnergy > 0 && most - (width - rank) * noisePower * stretch < least;
            float energy = hopeless ? 0 : seek(window, best * stretch, least);
            if (energy > least) {
                kernels.project(directions[rank], window.rows, 0, length, series[rank]);
                explain(series[rank++], 0, length);

                weakest = Math.min(weakest, energy);
            } else {
                open &= ~(1 << best);
            }
        }
        return weakest;
    }

    private float unexplainedIn(int index) {
        float sum = 0;
        for (int t = index * stretch; t < (index + 1) * stretch; t++) {
            sum += unexplained[t];
        }
        return sum;
    }

    /** Leaves the stretch's strongest new direction in the next free place, and returns its energy there. */
    private float seek(Window window, int from, float leastEnergy) {
        int seed = from;
        for (int t = from; t < from + stretch; t++) {
            seed = unexplained[t] > unexplained[seed] ? t : seed;
        }
        float[] direction = directions[rank];
        System.arraycopy(window.rows[seed], 0, direction, 0, direction.length);
        if (orthonormalise(direction) == 0) {
            return 0;
        }
        float energy = 0;
        for (float share : PROMISING) {
            kernels.project(direction, window.rows, from, from + stretch, series[rank]);
            Arrays.fill(direction, 0);

            kernels.combine(direction, window.rows, series[rank], from, from + stretch);
            energy = orthonormalise(direction); // ‖R Rᴴ v‖ tends to the eigenvalue from below.
            if (energy > CLEAR * leastEnergy || energy < share * leastEnergy) {
                break;
            }
        }
        return energy;
    }

    /**
     * Whether the frames [from, to) still hold a signal, with the decoded packets removed: more than twice the noise, and
     * more than imperfect cancellation leaves.
     */
    boolean holdsSignal(Window window, int from, int to, float noisePower) {
        float left = 0;
        for (int i = 0; i < rank; i++) {
            left += kernels.energy(series[i], from, to);
        }
        float received = 0;
        for (int t = from; t < to; t++) {
            received += window.receivedEnergy[t];
        }
        return left > 2 * noisePower * rank * (to - from) + RESIDUE * received;
    }

    /** Gram-Schmidt against the directions found so far. Returns the length before it is scaled to 1. */
    private float orthonormalise(float[] vector) {
        for (int i = 0; i < rank; i++) {
            kernels.dot(directions[i], vector, 0, width, product, 0);
            kernels.addScaled(vector, directions[i], 0, width, -product[0], -product[1]);
        }
        float norm = (float) Math.sqrt(kernels.energy(vector, 0, width));
        kernels.scale(vector, norm > 0 ? 1 / norm : 0);
        return norm;
    }
}
