package io.scatterloc.dsp.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HermitianSolverTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 12})
    void matchesEjmlOnTheEquivalentRealSystem(int size) {
        Random random = new Random(size);
        DMatrixRMaj embedded = new DMatrixRMaj(2 * size, 2 * size);
        DMatrixRMaj right = new DMatrixRMaj(2 * size, 1);
        HermitianSolver solver = new HermitianSolver(size);
        for (int i = 0; i < size; i++) {
            double[] re = random.doubles(size, -1, 1).toArray();
            double[] im = random.doubles(size, -1, 1).toArray();
            re[i] = 2.0 * size;
            im[i] = 0;
            for (int j = 0; j <= i; j++) {
                for (int offset : new int[] {0, size}) {
                    embedded.set(offset + i, offset + j, re[j]);
                    embedded.set(offset + j, offset + i, re[j]);
                }
                embedded.set(size + i, j, im[j]);
                embedded.set(j, size + i, im[j]);
                embedded.set(size + j, i, -im[j]);
                embedded.set(i, size + j, -im[j]);
            }
            solver.append(re, im);
            solver.re[i] = random.nextGaussian();
            solver.im[i] = random.nextGaussian();
            right.set(i, solver.re[i]);
            right.set(size + i, solver.im[i]);
        }
        DMatrixRMaj expected = right.createLike();
        CommonOps_DDRM.solve(embedded, right, expected);
        solver.solve();
        for (int i = 0; i < size; i++) {
            assertThat(solver.re[i]).isCloseTo(expected.get(i), within(1e-12));
            assertThat(solver.im[i]).isCloseTo(expected.get(size + i), within(1e-12));
        }
    }
}
