package io.scatterloc.dsp.estimate;

/**
 * The one-sided Jacobi SVD of a complex matrix H. It rotates pairs of columns until all are orthogonal; they are
 * then the eigenvectors of HHᴴ, and their squared lengths its eigenvalues.
 */
final class ColumnOrthogonalizer {
    private static final int MAX_SWEEPS = 20;
    private static final double SQUARED_COSINE_TOLERANCE = 1e-24;

    private ColumnOrthogonalizer() {}

    /**
     * Works in place on {@code re[column][row]} and {@code im[column][row]}, and sorts the columns, longest first.
     *
     * @param energy receives each column's squared length
     */
    static void run(double[][] re, double[][] im, double[] energy) {
        for (int p = 0; p < re.length; p++) {
            energy[p] = 0;
            for (int n = 0; n < re[p].length; n++) {
                energy[p] += re[p][n] * re[p][n] + im[p][n] * im[p][n];
            }
        }
        boolean rotated = true;
        for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
            rotated = false;
            for (int p = 0; p < re.length; p++) {
                for (int q = p + 1; q < re.length; q++) {
                    rotated |= rotate(re, im, energy, p, q);
                    if (energy[q] > energy[p]) {
                        swap(re, im, energy, p, q);
                    }
                }
            }
        }
    }

    private static boolean rotate(double[][] re, double[][] im, double[] energy, int p, int q) {
        double[] pRe = re[p];
        double[] pIm = im[p];
        double[] qRe = re[q];
        double[] qIm = im[q];
        double dotRe = 0;
        double dotIm = 0;
        for (int n = 0; n < pRe.length; n++) {
            dotRe += pRe[n] * qRe[n] + pIm[n] * qIm[n];
            dotIm += pRe[n] * qIm[n] - pIm[n] * qRe[n];
        }
        double squared = dotRe * dotRe + dotIm * dotIm;
        double larger = Math.max(energy[p], energy[q]);
        if (squared <= SQUARED_COSINE_TOLERANCE * larger * larger) {
            return false;
        }
        double dot = Math.sqrt(squared);
        double zeta = (energy[q] - energy[p]) / (2 * dot);
        double tan = Math.copySign(1, zeta) / (Math.abs(zeta) + Math.sqrt(1 + zeta * zeta));
        double cos = 1 / Math.sqrt(1 + tan * tan);
        double sinRe = cos * tan * dotRe / dot;
        double sinIm = cos * tan * dotIm / dot;
        for (int n = 0; n < pRe.length; n++) {
            double aRe = pRe[n];
            double aIm = pIm[n];
            double bRe = qRe[n];
            double bIm = qIm[n];
            pRe[n] = cos * aRe - (sinRe * bRe + sinIm * bIm);
            pIm[n] = cos * aIm - (sinRe * bIm - sinIm * bRe);
            qRe[n] = cos * bRe + (sinRe * aRe - sinIm * aIm);
            qIm[n] = cos * bIm + (sinRe * aIm + sinIm * aRe);
        }
        energy[p] -= tan * dot;
        energy[q] += tan * dot;
        return true;
    }

    private static void swap(double[][] re, double[][] im, double[] energy, int p, int q) {
        double[] column = re[p];
        re[p] = re[q];
        re[q] = column;
        column = im[p];
        im[p] = im[q];
        im[q] = column;
        double length = energy[p];
        energy[p] = energy[q];
        energy[q] = length;
    }
}
