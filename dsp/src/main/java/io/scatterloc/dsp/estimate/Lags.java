package io.scatterloc.dsp.estimate;

import java.util.Arrays;

/**
 * The sums along a Hermitian matrix's diagonals, c[l] = Σ R[i + l][i]. They are all that a spectrum needs of it: for
 * the steering vector v[i] = exp(jiφ), vᴴRv = c[0] + 2 Re Σ c[l] exp(−jlφ).
 */
final class Lags {
    final double[] re;
    final double[] im;

    Lags(int size) {
        re = new double[size];
        im = new double[size];
    }

    void clear() {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
    }

    /** Adds the matrix weight · xxᴴ. */
    void addOuterProduct(double[] xRe, double[] xIm, double weight) {
        for (int lag = 0; lag < re.length; lag++) {
            double sumRe = 0;
            double sumIm = 0;
            for (int i = lag; i < re.length; i++) {
                sumRe += xRe[i] * xRe[i - lag] + xIm[i] * xIm[i - lag];
                sumIm += xIm[i] * xRe[i - lag] - xRe[i] * xIm[i - lag];
            }
            re[lag] += weight * sumRe;
            im[lag] += weight * sumIm;
        }
    }
}
