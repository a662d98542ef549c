package io.scatterloc.dsp.linear;

import java.util.Arrays;

/** Solves small positive definite complex systems by Cholesky's method, growing a row at a time without allocating. */
public final class HermitianSolver {
    /** The right-hand side on entry to {@link #solve}, and the solution after it. */
    public final double[] re;

    public final double[] im;
    private final double[][] lowerRe;
    private final double[][] lowerIm;
    private int size;

    public HermitianSolver(int capacity) {
        re = new double[capacity];
        im = new double[capacity];
        lowerRe = new double[capacity][capacity];
        lowerIm = new double[capacity][capacity];
    }

    public void clear() {
        size = 0;
    }

    /** Adds a row to the matrix: its entries up to the diagonal. Those above follow by symmetry. */
    public void append(double[] rowRe, double[] rowIm) {
        double[] newRe = lowerRe[size];
        double[] newIm = lowerIm[size];
        double diagonal = rowRe[size];
        for (int j = 0; j < size; j++) {
            double sumRe = rowRe[j];
            double sumIm = rowIm[j];
            for (int k = 0; k < j; k++) {
                sumRe -= newRe[k] * lowerRe[j][k] + newIm[k] * lowerIm[j][k];
                sumIm -= newIm[k] * lowerRe[j][k] - newRe[k] * lowerIm[j][k];
            }
            newRe[j] = sumRe / lowerRe[j][j];
            newIm[j] = sumIm / lowerRe[j][j];
            diagonal -= newRe[j] * newRe[j] + newIm[j] * newIm[j];
        }
        // A row that repeats the others would leave nothing here.
        newRe[size] = Math.sqrt(Math.max(diagonal, 1e-6 * rowRe[size]));
        size++;
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * Math.log(lowerRe[i][i]);
        }
        return sum;
    }

    /** Solves for a unit vector on the right, which gives one column of the inverse. */
    public void invertColumn(int column) {
        Arrays.fill(re, 0, size, 0);
        Arrays.fill(im, 0, size, 0);
        re[column] = 1;
        solve();
    }

    public void solve() {
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < i; k++) {
                re[i] -= lowerRe[i][k] * re[k] - lowerIm[i][k] * im[k];
                im[i] -= lowerRe[i][k] * im[k] + lowerIm[i][k] * re[k];
            }
            re[i] /= lowerRe[i][i];
            im[i] /= lowerRe[i][i];
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int k = i + 1; k < size; k++) {
                re[i] -= lowerRe[k][i] * re[k] + lowerIm[k][i] * im[k];
                im[i] -= lowerRe[k][i] * im[k] - lowerIm[k][i] * re[k];
            }
            re[i] /= lowerRe[i][i];
            im[i] /= lowerRe[i][i];
        }
    }
}
