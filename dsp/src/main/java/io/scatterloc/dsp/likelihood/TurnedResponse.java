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

    /** For each antenna, its tones as a {@linkplain ToneMatrix#newColumn padded column}; then the beam's. */
    private final float[][] columns;

    private final float[] rotors;
    private final float[] weights;
    private final int half;

    TurnedResponse(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        columns = new float[antennas + 1][];
        Arrays.setAll(columns, m -> ToneMatrix.newColumn(tones));
        half = columns[0].length / 2;
        rotors = ToneMatrix.newColumn(tones);
        weights = new float[2 * columns.length];
    }

    /**
     * Moves a path to delay 0. Delays are in turns of the unambiguous delay.
     *
     * @param leadTurns how much sooner the path reaches each element than the array's centre. Its part in the phase of
     *     the middle tone is left in, as that is the path's direction.
     */
    void set(MeanResponse mean, double delayTurns, double[] leadTurns) {
        for (int m = 0; m < antennas; m++) {
            if (m == 0 || leadTurns[m] != leadTurns[m - 1]) {
                setRotors(2 * Math.PI * (delayTurns - leadTurns[m]), 1 / Math.sqrt(mean.power()));
            }
            mean.copyAntenna(m, columns[m]);
            kernels.multiply(columns[m], rotors);
        }
    }

    /** The middle tone keeps its phase, and those on either side of it turn in opposite ways. */
    private void setRotors(double stepRadians, double scale) {
        double stepCos = Math.cos(stepRadians);
        double stepSin = Math.sin(stepRadians);
        double cos = scale;
        double sin = 0;
        int middle = tones / 2;
        for (int n = 0; n <= middle; n++) {
            rotors[middle + n] = (float) cos;
            rotors[middle - n] = (float) cos;
            rotors[half + middle + n] = (float) sin;
            rotors[half + middle - n] = (float) -sin;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }

    /** Adds conj(H[n][m]) · H[n′][m] to out[n][n′], for every element m. */
    void addOwnProducts(ToneMatrix out) {
        for (int m = 0; m < antennas; m++) {
            out.addOuter(kernels, columns[m]);
        }
    }

    /** Adds the form of each element's tones with themselves. */
    void addOwnForms(ToneMatrix form, DelayScan scan) {
        for (int m = 0; m < antennas; m++) {
            scan.add(form, columns[m]);
        }
    }

    /** Adds the form of every pair of elements that spans a baseline. */
    void addBaselineForms(Steering steering, int baseline, ToneMatrix form, DelayScan scan) {
        for (int from = 0; from < antennas; from++) {
            for (int to = from + 1; to < antennas; to++) {
                if (steering.baseline(from, to) == baseline) {
                    scan.add(form, columns[from], columns[to]);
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
        out.addOuter(kernels, columns[antennas]);
    }
}
