package io.scatterloc.dsp.linear;

import java.util.Arrays;

/** Solves small positive definite complex systems by Cholesky's method, growing a row at a time without allocating. */
public final class HermitianSolver {
    /** The right-hand side on entry to {@link #solve}, and the solution after it. */
    public final double[] re;

    public final double[] im;
    private final double[][] lowerRe;
    private final double[][] lowerIm;

    /** The column of each row's first entry that is not zero. The factor keeps the matrix's leading zeros. */
    private final int[] firsts;

    private int size;

    public HermitianSolver(int capacity) {
        re = new double[capacity];
        im = new double[capacity];
        lowerRe = new double[capacity][capacity];
        lowerIm = new double[capacity][capacity];
        firsts = new int[capacity];
    }

    public void clear() {
        size = 0;
    }

    /** Adds a row to the matrix: its entries up to the diagonal. Those above follow by symmetry. */
    public void append(double[] rowRe, double[] rowIm) {
        double[] newRe = lowerRe[size];
        double[] newIm = lowerIm[size];
        // The factor's new row is the conjugate of L⁻¹ times the matrix's new column.
        for (int j = 0; j < size; j++) {
            newRe[j] = rowRe[j];
            newIm[j] = -rowIm[j];
        }
        int first = solveLower(newRe, newIm);
        double diagonal = rowRe[size];
        for (int j = first; j < size; j++) {
            newIm[j] = -newIm[j];
            diagonal -= newRe[j] * newRe[j] + newIm[j] * newIm[j];
        }
        // A row that repeats the others would leave nothing here. The diagonal is kept as its reciprocal.
        newRe[size] = 1 / Math.sqrt(Math.max(diagonal, 1e-6 * rowRe[size]));
        firsts[size++] = first;
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum -= 2 * Math.log(lowerRe[i][i]);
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
        solve(re, im);
    }

    /** Solves in the caller's arrays. This changes nothing else, so several threads may do it at once. */
    public void solve(double[] valuesRe, double[] valuesIm) {
        solveLower(valuesRe, valuesIm);
        solveUpper(valuesRe, valuesIm, size);
    }

    /** Solves L x = b in place, and returns how many zeros b began with. */
    private int solveLower(double[] valuesRe, double[] valuesIm) {
        int first = 0;
        while (first < size && valuesRe[first] == 0 && valuesIm[first] == 0) {
            first++;
        }
        for (int i = first; i < size; i++) {
            double[] rowRe = lowerRe[i];
            double[] rowIm = lowerIm[i];
            double sumRe = valuesRe[i];
            double sumIm = valuesIm[i];
            for (int k = Math.max(first, firsts[i]); k < i; k++) {
                sumRe -= rowRe[k] * valuesRe[k] - rowIm[k] * valuesIm[k];
                sumIm -= rowRe[k] * valuesIm[k] + rowIm[k] * valuesRe[k];
            }
            valuesRe[i] = sumRe * rowRe[i];
            valuesIm[i] = sumIm * rowRe[i];
        }
        return first;
    }

    /** Solves Lᴴ x = b in place, where L is the factor of the matrix's first {@code count} rows and columns. */
    public void solveUpper(double[] valuesRe, double[] valuesIm, int count) {
        for (int i = count - 1; i >= 0; i--) {
            double[] rowRe = lowerRe[i];
            double[] rowIm = lowerIm[i];
            double xRe = valuesRe[i] * rowRe[i];
            double xIm = valuesIm[i] * rowRe[i];
            valuesRe[i] = xRe;
            valuesIm[i] = xIm;
            for (int k = firsts[i]; k < i; k++) {
                valuesRe[k] -= rowRe[k] * xRe + rowIm[k] * xIm;
                valuesIm[k] -= rowRe[k] * xIm - rowIm[k] * xRe;
            }
        }
    }
}
