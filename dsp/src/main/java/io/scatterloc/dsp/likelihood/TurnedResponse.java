package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.site.Steering;
import java.util.Arrays;

/** A mean response at unit power with a chosen delay taken out, and the products of its tones that a likelihood needs. */
final class TurnedResponse {
    private final Kernels kernels = Kernels.best();
    private final int tones;
    private final int antennas;

    /** For each antenna, its tones running backward; then the beam's. */
    private final float[][] columns;

    private final float[] weights;
    private final int half;

    TurnedResponse(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        half = ToneMatrix.width(tones);
        columns = new float[antennas + 1][2 * half];
        weights = new float[2 * columns.length];
    }

    /**
     * Moves a path to delay 0. Delays are in turns of the unambiguous delay.
     *
     * @param leadTurns how much sooner the path reaches each element than the array's centre. Its part in the phase of
     *     the middle tone is left in, as that is the path's direction.
     */
    void set(MeanResponse mean, double delayTurns, double[] leadTurns) {
        int middle = tones / 2;
        double scale = 1 / Math.sqrt(mean.power());
        for (int m = 0; m < antennas; m++) {
            double step = 2 * Math.PI * (delayTurns - leadTurns[m]);
            double stepCos = Math.cos(step);
            double stepSin = Math.sin(step);
            double cos = scale * Math.cos(-middle * step);
            double sin = scale * Math.sin(-middle * step);
            for (int n = 0; n < tones; n++) {
                columns[m][tones - 1 - n] = (float) (mean.re(n, m) * cos - mean.im(n, m) * sin);
                columns[m][half + tones - 1 - n] = (float) (mean.re(n, m) * sin + mean.im(n, m) * cos);
                double next = cos * stepCos - sin * stepSin;
                sin = cos * stepSin + sin * stepCos;
                cos = next;
            }
        }
    }

    /** Adds conj(H[n][m]) · H[n′][m] to out[n][n′], for every element m. */
    void addOwnProducts(ToneMatrix out) {
        addProducts(0, antennas, 0, out);
    }

    /** Adds conj(H[n][m]) · H[n′][k] to out[n][n′], for every pair of elements m and k that spans a baseline. */
    void addBaselineProducts(Steering steering, int baseline, ToneMatrix out) {
        for (int lag = 1; lag < antennas; lag++) {
            for (int from = 0, to = 0; from + lag < antennas; from = ++to) {
                while (to + lag < antennas && steering.baseline(to, to + lag) == baseline) {
                    to++;
                }
                if (to > from) {
                    addProducts(from, to, lag, out);
                }
            }
        }
    }

    /** Adds conj(h[n]) · h[n′] to out[n][n′], for the unit beam h on a wave with these phases at the elements. */
    void addBeamProducts(double[] phaseRadians, ToneMatrix out) {
        for (int m = 0; m < antennas; m++) {
            weights[m] = (float) (Math.cos(phaseRadians[m]) / Math.sqrt(antennas));
            weights[columns.length + m] = (float) (Math.sin(phaseRadians[m]) / Math.sqrt(antennas));
        }
        Arrays.fill(columns[antennas], 0);
        kernels.combine(columns[antennas], columns, weights, 0, antennas);
        addProducts(antennas, antennas + 1, 0, out);
    }

    private void addProducts(int from, int to, int lag, ToneMatrix out) {
        for (int n = 0; n < tones; n++) {
            for (int m = from; m < to; m++) {
                weights[m + lag] = columns[m][tones - 1 - n];
                weights[columns.length + m + lag] = columns[m][half + tones - 1 - n];
            }
            kernels.combine(out.rows[n], columns, weights, from + lag, to + lag);
        }
    }
}
