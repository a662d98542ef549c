package io.scatterloc.dsp.estimate;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** EJML's eigenvalues and unit eigenvectors of a real symmetric matrix, largest first. */
final class SymmetricEigen {
    private final EigenDecomposition_F64<DMatrixRMaj> solver;
    private final int[] order;

    /** The matrix must be finite, and may be overwritten. */
    SymmetricEigen(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (!eigen.decompose(matrix)) {
            throw new ArithmeticException("the eigenvalues of a covariance did not converge");
        }
        solver = eigen;
        order = IntStream.range(0, matrix.numRows)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    int size() {
        return order.length;
    }

    double value(int index) {
        return solver.getEigenvalue(order[index]).real;
    }

    DMatrixRMaj vector(int index) {
        return solver.getEigenVector(order[index]);
    }
}
