package io.scatterloc.dsp.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The eigenvalues and eigenvectors of Σ xxᴴ over complex samples. No sample's phase matters to them.
 *
 * <p>EJML has no complex solver, so x and jx become two real samples, which makes every eigenvalue appear twice. With
 * fewer samples than dimensions the smaller Gram matrix is solved instead.
 */
final class SampleCovariance {
    /** Eigenvalues under this share of the largest are rounding. */
    private static final double LEAST_SHARE = 1e-12;

    private static final int SUBSPACE_STEPS = 5;

    private final DMatrixRMaj data;
    private final boolean gram;
    private final SymmetricEigen eigen;

    SampleCovariance(List<double[]> samples) {
        int size = samples.get(0).length / 2;
        data = new DMatrixRMaj(2 * samples.size(), 2 * size);
        for (int k = 0; k < samples.size(); k++) {
            double[] x = samples.get(k);
            System.arraycopy(x, 0, data.data, 2 * k * x.length, x.length);
            for (int i = 0; i < size; i++) {
                data.unsafe_set(2 * k + 1, i, -x[size + i]);
                data.unsafe_set(2 * k + 1, size + i, x[i]);
            }
        }
        gram = samples.size() < size;
        DMatrixRMaj product = new DMatrixRMaj(1, 1);
        eigen = new SymmetricEigen(
                gram ? CommonOps_DDRM.multTransB(data, data, product) : CommonOps_DDRM.multTransA(data, data, product));
    }

    /**
     * Approximates the leading eigenvalues and eigenvectors, at most {@code count} of them, by subspace iteration. Its
     * cost grows with the number of values, where that of all eigenvectors grows with the cube of the smaller side.
     */
    static SampleCovariance leading(List<double[]> samples, int count) {
        int size = samples.get(0).length / 2;
        int total = samples.size();
        List<double[]> mixed = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            mixed.add(samples.get(i * total / count));
        }
        for (int step = 0; step < SUBSPACE_STEPS; step++) {
            List<double[]> weights = new ArrayList<>();
            for (double[] y : mixed) {
                double[] w = new double[2 * total];
                for (int k = 0; k < total; k++) {
                    double[] x = samples.get(k);
                    double re = 0;
                    double im = 0;
                    for (int i = 0; i < size; i++) {
                        re += x[i] * y[i] + x[size + i] * y[size + i];
                        im += x[i] * y[size + i] - x[size + i] * y[i];
                    }
                    w[k] = re;
                    w[total + k] = im;
                }
                double before = Responses.energy(w);
                weights.forEach(earlier -> removeComponent(w, earlier));
                double after = Responses.energy(w);
                if (after > LEAST_SHARE * before) {
                    Responses.scale(w, 1 / Math.sqrt(after));
                    weights.add(w);
                }
            }
            mixed = weights.stream().map(w -> mix(samples, w)).toList();
        }
        return new SampleCovariance(mixed);
    }

    /** The sum of the samples, each times its complex weight. */
    private static double[] mix(List<double[]> samples, double[] weights) {
        int size = samples.get(0).length / 2;
        double[] sum = new double[2 * size];
        for (int k = 0; k < samples.size(); k++) {
            double[] x = samples.get(k);
            double re = weights[k];
            double im = weights[samples.size() + k];
            for (int i = 0; i < size; i++) {
                sum[i] += re * x[i] - im * x[size + i];
                sum[size + i] += re * x[size + i] + im * x[i];
            }
        }
        return sum;
    }

    /** How many eigenvalues can be other than zero. */
    int size() {
        return eigen.size() / 2;
    }

    /** Returns an eigenvalue. They are sorted largest first, and are always positive. */
    double value(int index) {
        return Math.max(eigen.value(2 * index), LEAST_SHARE * eigen.value(0));
    }

    /**
     * The number of signals by Wax and Kailath's MDL, and at least one. Zero eigenvalues leave that undefined, so with
     * fewer samples than dimensions the two counts change places, as they do in the Gram matrix.
     */
    int mdlRank() {
        int size = size();
        double samples = Math.max(data.numRows, data.numCols) / 2.0;
        int best = 1;
        double shortest = Double.POSITIVE_INFINITY;
        double sum = 0;
        double logSum = 0;
        for (int rank = size - 1; rank >= 1; rank--) {
            sum += value(rank);
            logSum += Math.log(value(rank));
            int rest = size - rank;
            double length = samples * (rest * Math.log(sum / rest) - logSum)
                    + 0.5 * rank * (2 * size - rank) * Math.log(samples);
            if (length <= shortest) {
                shortest = length;
                best = rank;
            }
        }
        return best;
    }

    /** The leading eigenvectors, orthonormal. */
    List<double[]> vectors(int count) {
        List<double[]> found = new ArrayList<>();
        for (int i = 0; i < eigen.size() && found.size() < count; i++) {
            DMatrixRMaj real =
                    gram ? CommonOps_DDRM.multTransA(data, eigen.vector(i), new DMatrixRMaj(1, 1)) : eigen.vector(i);
            double[] vector = Arrays.copyOf(real.data, data.numCols);
            double before = Responses.energy(vector);
            found.forEach(earlier -> removeComponent(vector, earlier));
            double after = Responses.energy(vector);
            // The twin of a vector already found is j times it, and nothing of it is left.
            if (after > 1e-3 * before) {
                Responses.scale(vector, 1 / Math.sqrt(after));
                found.add(vector);
            }
        }
        return found;
    }

    private static void removeComponent(double[] x, double[] unit) {
        int size = x.length / 2;
        double re = 0;
        double im = 0;
        for (int i = 0; i < size; i++) {
            re += unit[i] * x[i] + unit[size + i] * x[size + i];
            im += unit[i] * x[size + i] - unit[size + i] * x[i];
        }
        for (int i = 0; i < size; i++) {
            x[i] -= re * unit[i] - im * unit[size + i];
            x[size + i] -= re * unit[size + i] + im * unit[i];
        }
    }
}
