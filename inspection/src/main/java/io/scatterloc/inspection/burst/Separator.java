package io.scatterloc.inspection.burst;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.inspection.spectrum.Complex;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Pulls one tag out of whitened series, knowing only that it sends ±1 at a steady frequency for one stretch of time.
 *
 * <p>It starts with the combination that is largest in one frame. Squaring that removes the signs, and leaves the
 * frequency and phase. The decided signs, with zeros outside the burst, are then imitated by least squares, which turns
 * away from every other tag; and so on until they stand still.
 */
final class Separator {
    private static final int MOST_ROUNDS = 12;
    private static final int LEAST_FRAMES = 32;
    /** A frame is in the burst if it has this share of the burst's power. Those that hold an edge have less than all. */
    private static final double ON_SHARE = 0.3;

    private final Kernels kernels = Kernels.best();
    private final List<float[]> series;
    private final int length;
    private final float[] output;
    private final float[] reference;
    private final float[] cos;
    private final float[] sin;
    private final FloatFFT_1D fft;
    private final float[] squares;

    /** The output along its own phase, and across it. */
    final float[] along;

    final float[] across;
    int from;
    int to;
    double radiansPerFrame;

    Separator(List<float[]> series, int length) {
        this.series = series;
        this.length = length;
        output = new float[2 * length];
        reference = new float[2 * length];
        cos = new float[length];
        sin = new float[length];
        along = new float[length];
        across = new float[length];
        int size = Integer.highestOneBit(4 * length - 1);
        fft = new FloatFFT_1D(size);
        squares = new float[2 * size];
    }

    /**
     * Whether it settled on a burst.
     *
     * @param found the unit outputs of the tags already known, which the start is steered away from
     */
    boolean settle(int seed, List<float[]> found) {
        Arrays.fill(reference, 0);
        reference[seed] = 1;
        for (float[] known : found) {
            kernels.addScaled(reference, known, 0, length, -known[seed], known[length + seed]);
        }
        from = Math.max(0, seed - LEAST_FRAMES);
        to = Math.min(length, seed + LEAST_FRAMES);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            imitate();
            derotate();
            int lastFrom = from;
            int lastTo = to;
            delimit();
            if (to - from < LEAST_FRAMES) {
                return false;
            }
            if (decide() == 0 && from == lastFrom && to == lastTo) {
                break;
            }
        }
        return true;
    }

    float[] unitOutput() {
        float[] unit = output.clone();
        kernels.scale(unit, (float) (1 / Math.sqrt(kernels.energy(unit, 0, length))));
        return unit;
    }

    private void imitate() {
        float[] product = new float[2];
        Arrays.fill(output, 0);
        for (float[] each : series) {
            kernels.dot(each, reference, 0, length, product, 0);
            kernels.addScaled(output, each, 0, length, product[0], product[1]);
        }
    }

    private void derotate() {
        Arrays.fill(squares, 0);
        for (int t = from; t < to; t++) {
            squares[2 * (t - from)] = output[t] * output[t] - output[length + t] * output[length + t];
            squares[2 * (t - from) + 1] = 2 * output[t] * output[length + t];
        }
        fft.complexForward(squares);
        int size = squares.length / 2;
        int peak = 0;
        float highest = 0;
        for (int k = 0; k < size; k++) {
            float power = squares[2 * k] * squares[2 * k] + squares[2 * k + 1] * squares[2 * k + 1];
            peak = power > highest ? k : peak;
            highest = Math.max(highest, power);
        }
        radiansPerFrame = Math.PI * (peak < size / 2 ? peak : peak - size) / size;
        Complex step = Complex.unit(radiansPerFrame);
        Complex turn = Complex.unit(Math.atan2(squares[2 * peak + 1], squares[2 * peak]) / 2 - from * radiansPerFrame);
        for (int t = 0; t < length; t++) {
            cos[t] = (float) turn.re();
            sin[t] = (float) turn.im();
            along[t] = output[t] * cos[t] + output[length + t] * sin[t];
            across[t] = output[length + t] * cos[t] - output[t] * sin[t];
            turn = turn.times(step);
        }
    }

    /** The run of frames with the largest sum of power above the threshold (Kadane's method). */
    private void delimit() {
        double threshold = 0;
        for (int t = from; t < to; t++) {
            threshold += ON_SHARE * along[t] * along[t] / (to - from);
        }
        double best = 0;
        double sum = 0;
        int start = 0;
        to = from;
        for (int t = 0; t < length; t++) {
            sum += along[t] * along[t] - across[t] * across[t] - threshold;
            if (sum <= 0) {
                sum = 0;
                start = t + 1;
            } else if (sum > best) {
                best = sum;
                from = start;
                to = t + 1;
            }
        }
    }

    /** Returns how many signs changed, up to a change of all. */
    private int decide() {
        int changes = 0;
        for (int t = 0; t < length; t++) {
            float sign = t >= from && t < to ? Math.signum(along[t]) : 0;
            changes += sign * (reference[t] * cos[t] + reference[length + t] * sin[t]) < 0 ? 1 : 0;
            reference[t] = sign * cos[t];
            reference[length + t] = sign * sin[t];
        }
        return Math.min(changes, to - from - changes);
    }
}
