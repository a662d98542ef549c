package io.scatterloc.dsp.cfr;

import java.util.Arrays;

/**
 * Continues a response over a run of missing tones at an edge of the band, by linear prediction with Burg's method.
 *
 * <p>A filter that knows only the span of the delays fades to zero within a few tones, and a likelihood takes that fading
 * for a path that comes metres too early. This predictor is fitted to the response itself, so it continues the paths that
 * are there. One thread uses an instance, and nothing is allocated after construction.
 */
public final class EdgeExtension {
    /**
     * The extension starts at this many missing tones, since a fixed filter bridges fewer well enough. As many good
     * tones in a row end a run.
     */
    private static final int LEAST_RUN = 3;

    /** The predictor's order is at most a third of the tones, since a higher one would begin to fit the noise. */
    private static final int TONES_PER_ORDER = 3;

    private static final int MOST_ORDER = 16;

    private final int tones;
    private final int antennas;
    private final MeanResponse mean;

    /** The prediction error filter, whose tap 0 is 1. */
    private final double[] tapRe = new double[MOST_ORDER + 1];

    private final double[] tapIm = new double[MOST_ORDER + 1];

    /** The errors of prediction up and down the band, each laid out like a snapshot. */
    private final double[] forward;

    private final double[] backward;

    public EdgeExtension(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        mean = new MeanResponse(tones, antennas);
        forward = new double[2 * tones * antennas];
        backward = new double[forward.length];
    }

    /** Works in place. Missing tones within the band must have been filled in already. */
    public void apply(Snapshots band, boolean[] missing) {
        int first = run(missing, 0, 1);
        int end = tones - run(missing, tones - 1, -1);
        int order = Math.min(MOST_ORDER, (end - first) / TONES_PER_ORDER);
        if (end - first == tones || order < 1 || !mean.load(band)) {
            return;
        }
        fit(first, end, order);
        for (int k = 0; k < band.count(); k++) {
            for (int n = first - 1; n >= 0; n--) {
                predict(band.row(k), n, -1, order);
            }
            for (int n = end; n < tones; n++) {
                predict(band.row(k), n, 1, order);
            }
        }
    }

    /** How many tones are lost from one edge inward; 0 if they are too few to matter. */
    private int run(boolean[] missing, int edge, int direction) {
        int length = 0;
        int lost = 0;
        for (int i = 0; i < tones && i < length + LEAST_RUN; i++) {
            if (missing[edge + direction * i]) {
                length = i + 1;
                lost++;
            }
        }
        return lost < LEAST_RUN ? 0 : length;
    }

    /** All antennas see the same delays, so they share one filter. */
    private void fit(int first, int end, int order) {
        int half = tones * antennas;
        for (int i = first * antennas; i < end * antennas; i++) {
            forward[i] = mean.re(i / antennas, i % antennas);
            forward[half + i] = mean.im(i / antennas, i % antennas);
        }
        System.arraycopy(forward, 0, backward, 0, forward.length);
        Arrays.fill(tapRe, 0);
        Arrays.fill(tapIm, 0);
        tapRe[0] = 1;
        for (int k = 1; k <= order; k++) {
            double re = 0;
            double im = 0;
            double energy = Double.MIN_NORMAL;
            for (int i = (first + k) * antennas, j = i - antennas; i < end * antennas; i++, j++) {
                re += forward[i] * backward[j] + forward[half + i] * backward[half + j];
                im += forward[half + i] * backward[j] - forward[i] * backward[half + j];
                energy += forward[i] * forward[i] + forward[half + i] * forward[half + i];
                energy += backward[j] * backward[j] + backward[half + j] * backward[half + j];
            }
            reflect(k, -2 * re / energy, -2 * im / energy, (first + k) * antennas, end * antennas);
        }
    }

    /** Levinson's step to order k, with the reflection coefficient re + j · im. */
    private void reflect(int k, double re, double im, int from, int to) {
        int half = tones * antennas;
        for (int i = to - 1, j = i - antennas; i >= from; i--, j--) {
            backward[i] = backward[j] + re * forward[i] + im * forward[half + i];
            backward[half + i] = backward[half + j] + re * forward[half + i] - im * forward[i];
            forward[i] += re * backward[j] - im * backward[half + j];
            forward[half + i] += re * backward[half + j] + im * backward[j];
        }
        for (int low = 0, high = k; low <= high; low++, high--) {
            double lowRe = tapRe[low];
            double lowIm = tapIm[low];
            double highRe = tapRe[high];
            double highIm = tapIm[high];
            tapRe[low] = lowRe + re * highRe + im * highIm;
            tapIm[low] = lowIm + im * highRe - re * highIm;
            tapRe[high] = highRe + re * lowRe + im * lowIm;
            tapIm[high] = highIm + im * lowRe - re * lowIm;
        }
    }

    /** Down the band, in direction −1, the taps are conjugated. */
    private void predict(float[] row, int tone, int direction, int order) {
        int half = tones * antennas;
        for (int at = tone * antennas; at < (tone + 1) * antennas; at++) {
            double re = 0;
            double im = 0;
            for (int k = 1; k <= order; k++) {
                int known = at - direction * k * antennas;
                re -= tapRe[k] * row[known] - direction * tapIm[k] * row[half + known];
                im -= tapRe[k] * row[half + known] + direction * tapIm[k] * row[known];
            }
            row[at] = (float) re;
            row[half + at] = (float) im;
        }
    }
}
