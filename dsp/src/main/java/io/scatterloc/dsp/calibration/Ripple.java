package io.scatterloc.dsp.calibration;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The smooth shape of each channel's filters, beyond its gain, phase and delay. The logarithm of every response is
 * expanded in orthogonal polynomials over the tones. A filter adds the same to each source's coefficients, while echoes
 * add a scatter about zero. So a coefficient is kept only if it stands far out of that scatter, and the room stays out.
 */
final class Ripple {
    private static final int HIGHEST_ORDER = 6;
    private static final int TONES_PER_ORDER = 4;
    private static final int FEWEST_SOURCES = 3;

    /** By antenna and tone: the real part is in nepers, and the imaginary part in radians. */
    final Response logarithm;

    private final double[][] basis;
    private final int antennas;
    private final int tones;

    /** Takes each source's responses. */
    Ripple(Collection<List<Response>> sources, int antennas, int tones) {
        this.antennas = antennas;
        this.tones = tones;
        logarithm = new Response(antennas, tones);
        basis = polynomials(tones, Math.min(HIGHEST_ORDER, tones / TONES_PER_ORDER));
        if (sources.size() < FEWEST_SOURCES || basis.length < 3) {
            return;
        }
        List<Response> expansions = new ArrayList<>();
        sources.forEach(responses -> expansions.add(expand(responses)));
        for (int row = 0; row <= antennas; row++) {
            keepSignificant(expansions, row);
        }
    }

    /** By row and order. The last row is the mean over antennas, and the others are each antenna's difference from it. */
    private Response expand(List<Response> responses) {
        Response out = new Response(antennas + 1, basis.length);
        for (Response h : responses) {
            for (int m = 0; m < antennas; m++) {
                double radians = 0;
                for (int n = 0; n < tones; n++) {
                    radians += Math.IEEEremainder(Math.atan2(h.im[m][n], h.re[m][n]) - radians, 2 * Math.PI);
                    double nepers = Math.log(Math.hypot(h.re[m][n], h.im[m][n]) + 1e-3);
                    for (int k = 0; k < basis.length; k++) {
                        out.re[m][k] += basis[k][n] * nepers / responses.size();
                        out.im[m][k] += basis[k][n] * radians / responses.size();
                    }
                }
            }
        }
        for (double[][] part : new double[][][] {out.re, out.im}) {
            for (int k = 0; k < basis.length; k++) {
                for (int m = 0; m < antennas; m++) {
                    part[antennas][k] += part[m][k] / antennas;
                }
                for (int m = 0; m < antennas; m++) {
                    part[m][k] -= part[antennas][k];
                }
            }
        }
        return out;
    }

    private void keepSignificant(List<Response> expansions, int row) {
        int count = expansions.size();
        Response mean = new Response(antennas + 1, basis.length);
        expansions.forEach(each -> mean.add(each, 1.0 / count, 0));
        double[] varianceRe = new double[basis.length];
        double[] varianceIm = new double[basis.length];
        for (Response each : expansions) {
            for (int k = 0; k < basis.length; k++) {
                varianceRe[k] += Math.pow(each.re[row][k] - mean.re[row][k], 2) / (count - 1);
                varianceIm[k] += Math.pow(each.im[row][k] - mean.im[row][k], 2) / (count - 1);
            }
        }
        // Five standard errors, widened as Student's t is when the scatter itself comes from few sources.
        double errors = 5 + 36.0 / ((count - 1) * (count - 1));
        for (int k = 1; k < basis.length; k++) {
            // An echo scatters gain and phase alike. A slope of the phase is a delay, so order 1 borrows from order 2.
            int alike = Math.max(2, k);
            double variance = Math.max(varianceRe[k], (varianceRe[alike] + varianceIm[alike]) / 2);
            double least = errors * Math.sqrt(variance / count);
            keep(logarithm.re, row, k, Math.abs(mean.re[row][k]) > least ? mean.re[row][k] : 0);
            keep(logarithm.im, row, k, k > 1 && Math.abs(mean.im[row][k]) > least ? mean.im[row][k] : 0);
        }
    }

    private void keep(double[][] part, int row, int order, double coefficient) {
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones && (row == m || row == antennas); n++) {
                part[m][n] += coefficient * basis[order][n];
            }
        }
    }

    /** Orthonormal over the tones, by Gram and Schmidt. */
    private static double[][] polynomials(int tones, int highestOrder) {
        double[][] basis = new double[highestOrder + 1][tones];
        for (int k = 0; k < basis.length; k++) {
            for (int n = 0; n < tones; n++) {
                basis[k][n] = Math.pow(2.0 * n / tones - 1, k);
            }
            for (int lower = 0; lower <= k; lower++) {
                double dot = 0;
                for (int n = 0; n < tones; n++) {
                    dot += basis[k][n] * basis[lower][n];
                }
                for (int n = 0; n < tones; n++) {
                    basis[k][n] = lower < k ? basis[k][n] - dot * basis[lower][n] : basis[k][n] / Math.sqrt(dot);
                }
            }
        }
        return basis;
    }
}
