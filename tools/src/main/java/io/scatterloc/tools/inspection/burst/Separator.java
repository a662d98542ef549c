package io.scatterloc.tools.inspection.burst;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.tools.inspection.spectrum.Complex;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Pulls one tag out of whitened series, knowing only its keying, and that it sends near one frequency for one stretch of
 * time.
 *
 * <p>It starts with the combination that is largest in one frame. That leaves the frequency and phase once its chips are
 * removed: squaring removes the signs of BPSK, and on-off keying has none. The decided chips, with zeros outside the burst,
 * are then imitated by least squares, which turns away from every other tag; and so on until they stand still. The
 * frequency is held steady at first, because a phase that is free would follow a mixture of tags. Then the phase is tracked.
 */
final class Separator {
    private static final int MOST_ROUNDS = 12;
    private static final int LEAST_FRAMES = 32;
    /** A frame is in the burst if it has this share of the burst's power. Those that hold an edge have less than all. */
    private static final double ON_SHARE = 0.3;

    /**
     * The phase is averaged twice over this many frames on each side, which makes a triangle of ±0.2 ms in the usual frames.
     * A shift that starts 1 kHz off stays within its main lobe, even when squared.
     */
    private static final int TRACKING_FRAMES = 12;

    private final Kernels kernels = Kernels.best();
    private final List<float[]> series;
    private final int length;
    private final float[] output;
    private final float[] reference;
    private final float[] cos;
    private final float[] sin;
    private final FloatFFT_1D fft;
    private final float[] spectrum;
    private final float[] unkeyed;

    /** The output along its own phase, and across it. */
    final float[] along;

    final float[] across;
    /** The phase that {@link #along} is taken along, in each frame. */
    final double[] radians;

    Keying keying = Keying.BPSK;
    int from;
    int to;
    /** The size of a chip that is on, with on-off keying. */
    private double amplitude;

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
        spectrum = new float[2 * size];
        unkeyed = new float[2 * length];
        radians = new double[length];
    }

    /**
     * Whether it settled on a burst.
     *
     * @param found the unit outputs of the tags already known, which the start is steered away from
     */
    boolean settle(int seed, Keying assumed, List<float[]> found) {
        keying = assumed;
        Arrays.fill(reference, 0);
        reference[seed] = 1;
        for (float[] known : found) {
            kernels.addScaled(reference, known, 0, length, -known[seed], known[length + seed]);
        }
        from = Math.max(0, seed - LEAST_FRAMES);
        to = Math.min(length, seed + LEAST_FRAMES);
        return iterate(seed, false) && iterate(seed, true);
    }

    private boolean iterate(int seed, boolean tracking) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            imitate();
            unkey();
            fitSteadyPhase();
            if (tracking) {
                trackPhase();
            }
            derotate();
            int lastFrom = from;
            int lastTo = to;
            if (keying == Keying.OOK) {
                delimitOnOff(seed, tracking ? length : LEAST_FRAMES);
            } else {
                delimit();
            }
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

    /** The power to which the output is raised to remove its chips' signs. */
    private int order() {
        return keying == Keying.OOK ? 1 : 2;
    }

    private void unkey() {
        for (int t = 0; t < length; t++) {
            float re = output[t];
            float im = output[length + t];
            unkeyed[2 * t] = order() == 1 ? re : re * re - im * im;
            unkeyed[2 * t + 1] = order() == 1 ? im : 2 * re * im;
        }
    }

    private void fitSteadyPhase() {
        Arrays.fill(spectrum, 0);
        System.arraycopy(unkeyed, 2 * from, spectrum, 0, 2 * (to - from));
        fft.complexForward(spectrum);
        int size = spectrum.length / 2;
        int peak = 0;
        float highest = 0;
        for (int k = 0; k < size; k++) {
            float power = spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1];
            peak = power > highest ? k : peak;
            highest = Math.max(highest, power);
        }
        double perFrame = 2 * Math.PI * (peak < size / 2 ? peak : peak - size) / size / order();
        double first = Math.atan2(spectrum[2 * peak + 1], spectrum[2 * peak]) / order() - from * perFrame;
        Complex step = Complex.unit(perFrame);
        Complex phasor = Complex.unit(first);
        for (int t = 0; t < length; t++) {
            radians[t] = first + t * perFrame;
            cos[t] = (float) phasor.re();
            sin[t] = (float) phasor.im();
            phasor = phasor.times(step);
        }
    }

    /** Adds to the steady phase the unwrapped phase of a running mean of what it leaves. */
    private void trackPhase() {
        double[] re = new double[length];
        double[] im = new double[length];
        for (int t = 0; t < length; t++) {
            double c = order() == 1 ? cos[t] : cos[t] * cos[t] - sin[t] * sin[t];
            double s = order() == 1 ? sin[t] : 2 * cos[t] * sin[t];
            re[t] = unkeyed[2 * t] * c + unkeyed[2 * t + 1] * s;
            im[t] = unkeyed[2 * t + 1] * c - unkeyed[2 * t] * s;
        }
        re = runningSums(runningSums(re));
        im = runningSums(runningSums(im));
        double left = 0;
        for (int t = 0; t < length; t++) {
            left = unwrapped(Math.atan2(im[t], re[t]), left);
            radians[t] += left / order();
            cos[t] = (float) Math.cos(radians[t]);
            sin[t] = (float) Math.sin(radians[t]);
        }
    }

    /** The angle that equals this one and lies nearest to the other. */
    static double unwrapped(double angle, double near) {
        return angle + 2 * Math.PI * Math.rint((near - angle) / (2 * Math.PI));
    }

    private double[] runningSums(double[] values) {
        double[] sums = new double[length];
        double sum = 0;
        for (int t = -TRACKING_FRAMES; t < length; t++) {
            sum += t + TRACKING_FRAMES < length ? values[t + TRACKING_FRAMES] : 0;
            sum -= t > TRACKING_FRAMES ? values[t - TRACKING_FRAMES - 1] : 0;
            sums[Math.max(0, t)] = sum;
        }
        return sums;
    }

    private void derotate() {
        for (int t = 0; t < length; t++) {
            along[t] = output[t] * cos[t] + output[length + t] * sin[t];
            across[t] = output[length + t] * cos[t] - output[t] * sin[t];
        }
    }

    /**
     * Spreads from the seed over the frames that are on, across gaps up to the given length. The sum of two tags passes for
     * one, so short gaps keep others out until least squares has turned away from them. After that any gap is allowed, since
     * an id of zeros makes a long one. The amplitude is Σx² / Σx over the positive frames, to which silent ones add little.
     */
    private void delimitOnOff(int seed, int gapFrames) {
        double sum = 0;
        double energy = 0;
        for (int t = from; t < to; t++) {
            double size = Math.max(0, along[t]);
            sum += size;
            energy += size * size;
        }
        amplitude = energy / sum;
        from = seed;
        to = seed;
        for (int t = seed; t < Math.min(length - 1, to + gapFrames); t++) {
            to = staysOn(t) ? t + 2 : to;
        }
        for (int t = seed; t >= Math.max(0, from - gapFrames); t--) {
            from = staysOn(t) ? t : from;
        }
        // The seed itself may lie in the silence beside the burst.
        while (from < to && !staysOn(from)) {
            from++;
        }
        while (to > from && !staysOn(to - 2)) {
            to--;
        }
    }

    /** Whether this frame and the next are both on, which noise seldom brings about. */
    private boolean staysOn(int frame) {
        return frame >= 0 && frame + 1 < length && Math.min(along[frame], along[frame + 1]) > amplitude / 2;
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

    /** Returns how many frames' chips changed, up to a change of all signs. */
    private int decide() {
        int changes = 0;
        for (int t = 0; t < length; t++) {
            float chip = keying == Keying.BPSK ? Math.signum(along[t]) : along[t] > amplitude / 2 ? 1 : 0;
            float sign = t >= from && t < to ? chip : 0;
            float before = reference[t] * cos[t] + reference[length + t] * sin[t];
            changes += (keying == Keying.BPSK ? sign * before < 0 : Math.abs(sign - before) > 0.5) ? 1 : 0;
            reference[t] = sign * cos[t];
            reference[length + t] = sign * sin[t];
        }
        return keying == Keying.BPSK ? Math.min(changes, to - from - changes) : changes;
    }
}
