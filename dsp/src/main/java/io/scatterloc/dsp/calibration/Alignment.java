package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.likelihood.EchoModel;

/**
 * Finds the phase and delay to take out of each antenna that make a set of views likeliest. Their log-likelihoods sum to
 * one quadratic form zᴴ T z in the corrections z[m][n] = exp(j · (phase[m] + n · step[m])). It is raised an antenna at a
 * time: the delay by a search, and the phase in closed form.
 */
final class Alignment {
    private static final int SWEEPS = 12;
    private static final int STEPS = 4;

    /** To multiply each antenna by: a phase at the middle tone, and a step from tone to tone. */
    final double[] phaseRadians;

    final double[] stepRadians;

    private final int antennas;
    private final int tones;
    private final double[][] re;
    private final double[][] im;

    Alignment(int antennas, int tones) {
        this.antennas = antennas;
        this.tones = tones;
        re = new double[antennas * tones][antennas * tones];
        im = new double[antennas * tones][antennas * tones];
        phaseRadians = new double[antennas];
        stepRadians = new double[antennas];
    }

    void add(DirectPath path) {
        for (int m = 0; m < antennas; m++) {
            for (int r = 0; r < tones; r++) {
                addRow(path, m, r);
            }
        }
    }

    void solve() {
        for (int i = 0; i < SWEEPS * antennas && antennas > 1; i++) {
            int m = i % antennas;
            Series own = own(m);
            Series others = others(m);
            stepRadians[m] = Series.peak(
                    x -> own.at(x)[0] + 2 * others.magnitude(-x), stepRadians[m], Math.PI / (2 * tones), STEPS);
            phaseRadians[m] = others.radians(-stepRadians[m]);
        }
    }

    private void addRow(DirectPath path, int m, int r) {
        EchoModel form = path.form;
        Response h = path.response;
        double leftRe = path.weight * h.re[m][r];
        double leftIm = path.weight * h.im[m][r];
        for (int k = 0; k < antennas; k++) {
            for (int c = 0; c < tones; c++) {
                double formRe = form.beamRe(r, c) / antennas + (k == m ? form.diffuseRe(r, c) : 0);
                double formIm = form.beamIm(r, c) / antennas + (k == m ? form.diffuseIm(r, c) : 0);
                double productRe = leftRe * h.re[k][c] + leftIm * h.im[k][c];
                double productIm = leftRe * h.im[k][c] - leftIm * h.re[k][c];
                re[m * tones + r][k * tones + c] += formRe * productRe - formIm * productIm;
                im[m * tones + r][k * tones + c] += formRe * productIm + formIm * productRe;
            }
        }
    }

    /** An antenna's block of T, summed along its diagonals. */
    private Series own(int m) {
        Series lags = new Series(2 * tones - 1);
        for (int r = 0; r < tones; r++) {
            for (int c = 0; c < tones; c++) {
                lags.re[c - r + tones - 1] += re[m * tones + r][m * tones + c];
                lags.im[c - r + tones - 1] += im[m * tones + r][m * tones + c];
            }
        }
        return lags;
    }

    /** An antenna's rows of T z, without its own block. */
    private Series others(int m) {
        Series sum = new Series(tones);
        for (int i = 0; i < re.length; i++) {
            int k = i / tones;
            int fromMiddle = i % tones - tones / 2;
            double cos = Math.cos(phaseRadians[k] + fromMiddle * stepRadians[k]);
            double sin = Math.sin(phaseRadians[k] + fromMiddle * stepRadians[k]);
            for (int r = 0; r < tones && k != m; r++) {
                sum.re[r] += re[m * tones + r][i] * cos - im[m * tones + r][i] * sin;
                sum.im[r] += re[m * tones + r][i] * sin + im[m * tones + r][i] * cos;
            }
        }
        return sum;
    }
}
