package io.scatterloc.localization.geometry;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** A small weighted least-squares problem, AᵀWA x = AᵀWb, built a row at a time and solved by Cholesky's method. */
public final class NormalEquations {
    /** A pivot this far under the largest diagonal entry is rounding error: the rows leave a direction open. */
    private static final double LEAST_PIVOT_SHARE = 1e-12;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final DMatrixRMaj matrix = new DMatrixRMaj(1, 1);
    private final DMatrixRMaj right = new DMatrixRMaj(1, 1);
    private int size;

    public void reset(int unknowns) {
        size = unknowns;
        matrix.reshape(size, size);
        right.reshape(size, 1);
        matrix.zero();
        right.zero();
    }

    /** Only the upper triangle is summed, which is all that the factorisation reads. */
    public void add(double[] row, double value, double weight) {
        double[] entries = matrix.data;
        double[] sums = right.data;
        if (size == 2) { // A position in the plane: the loops below would cost several times their arithmetic.
            double x = weight * row[0];
            double y = weight * row[1];
            entries[0] += x * row[0];
            entries[1] += y * row[0];
            entries[3] += y * row[1];
            sums[0] += x * value;
            sums[1] += y * value;
            return;
        }
        for (int i = 0; i < size; i++) {
            double weighted = weight * row[i];
            sums[i] += weighted * value;
            for (int j = i; j < size; j++) {
                entries[i * size + j] += weighted * row[j];
            }
        }
    }

    /** Adds the row x[low] + factor · x[high] = value, where low is less than high. */
    public void addPair(int low, int high, double factor, double value, double weight) {
        matrix.data[low * size + low] += weight;
        matrix.data[low * size + high] += weight * factor;
        matrix.data[high * size + high] += weight * factor * factor;
        right.data[low] += weight * value;
        right.data[high] += weight * factor * value;
    }

    /** An entry of AᵀWb, which is the downhill direction at x = 0. */
    double pull(int unknown) {
        return right.data[unknown];
    }

    double trace() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += matrix.data[i * size + i];
        }
        return sum;
    }

    /** Adds the row x[i] = 0 for every unknown. */
    void damp(double weight) {
        for (int i = 0; i < size; i++) {
            matrix.data[i * size + i] += weight;
        }
    }

    /** Holds an unknown at zero. */
    void freeze(int unknown) {
        for (int i = 0; i < size; i++) {
            if (i != unknown) {
                matrix.data[i * size + unknown] = 0;
                matrix.data[unknown * size + i] = 0;
            }
        }
        right.data[unknown] = 0;
    }

    /**
     * Solves the equations, which overwrites them. Returns false, leaving {@code x} alone, if they have no single
     * solution.
     */
    public boolean solve(double[] x) {
        if (size == 2) {
            return solvePlane(x);
        }
        if (!factor()) {
            return false;
        }
        TriangularSolver_DDRM.solveL(matrix.data, right.data, size);
        TriangularSolver_DDRM.solveTranL(matrix.data, right.data, size);
        for (int i = 0; i < size; i++) {
            if (!Double.isFinite(right.data[i])) {
                return false;
            }
        }
        System.arraycopy(right.data, 0, x, 0, size);
        return true;
    }

    /**
     * Returns the trace of (AᵀWA)⁻¹, which is the solution's mean squared error if W holds inverse variances. The
     * equations are overwritten.
     */
    public double meanSquaredError() {
        if (!factor()) {
            return Double.POSITIVE_INFINITY;
        }
        TriangularSolver_DDRM.invertLower(matrix.data, size);
        double sum = 0;
        for (int i = 0; i < size * size; i++) {
            sum += matrix.data[i] * matrix.data[i];
        }
        return sum;
    }

    /** Returns one unknown's part of a finite {@link #meanSquaredError}, which must have been the last call. */
    public double variance(int unknown) {
        double sum = 0;
        for (int i = unknown; i < size; i++) {
            sum += matrix.data[i * size + unknown] * matrix.data[i * size + unknown];
        }
        return sum;
    }

    /**
     * Solves for two unknowns with Cholesky's pivots but no square root. The refinement does this some fifty times for
     * a fix.
     */
    private boolean solvePlane(double[] x) {
        double[] entries = matrix.data;
        double leastPivot = LEAST_PIVOT_SHARE * (entries[0] + entries[3]);
        double determinant = entries[0] * entries[3] - entries[1] * entries[1];
        double first = (entries[3] * right.data[0] - entries[1] * right.data[1]) / determinant;
        double second = (entries[0] * right.data[1] - entries[1] * right.data[0]) / determinant;
        if (!(entries[0] > leastPivot && determinant > leastPivot * entries[0] && Double.isFinite(first + second))) {
            return false;
        }
        x[0] = first;
        x[1] = second;
        return true;
    }

    private boolean factor() {
        double leastPivot = LEAST_PIVOT_SHARE * trace();
        if (!cholesky.decompose(matrix)) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            double root = matrix.data[i * size + i];
            if (!(root * root > leastPivot)) {
                return false;
            }
        }
        return true;
    }
}
