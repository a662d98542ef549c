package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.dsp.linear.HermitianSolver;
import java.util.Arrays;

/** Combines a subspace's time series into the best likeness of a waveform, by least squares. */
final class Beamformer {
    /**
     * Directions this far below the packet's own power count as noise. A strong tag's bit edges leak into the other
     * combs at about −35 dB. If the fit could use that leakage, it would imitate a mistimed waveform as well as the true
     * one, and timing could not be measured.
     */
    private static final double LOADING = 0.003;

    private final Kernels kernels;
    private final Subspace subspace;
    private final int length;
    private final double[][] gramRe;
    private final double[][] gramIm;
    private final HermitianSolver solver;
    private final float[] product = new float[2];
    private boolean current;

    Beamformer(Kernels kernels, Subspace subspace, int length) {
        this.kernels = kernels;
        this.subspace = subspace;
        this.length = length;
        gramRe = new double[subspace.capacity()][subspace.capacity()];
        gramIm = new double[subspace.capacity()][subspace.capacity()];
        solver = new HermitianSolver(subspace.capacity());
    }

    /** The subspace's series have changed. */
    void invalidate() {
        current = false;
    }

    /** The waveform is zero outside [from, to); the likeness is written from {@code from} up to {@code outTo}. */
    void imitate(float[] waveform, int from, int to, float[] out, int outTo) {
        if (!current) {
            measureGram();
        }
        double captured = 0;
        for (int i = 0; i < subspace.rank(); i++) {
            kernels.dot(subspace.series(i), waveform, from, to, product, 0);
            solver.re[i] = product[0];
            solver.im[i] = product[1];
            captured += solver.re[i] * solver.re[i] + solver.im[i] * solver.im[i];
        }
        double loading = LOADING * captured / kernels.energy(waveform, from, to);
        solver.clear();
        for (int i = 0; i < subspace.rank(); i++) {
            double diagonal = gramRe[i][i];
            gramRe[i][i] += loading;
            solver.append(gramRe[i], gramIm[i]);
            gramRe[i][i] = diagonal;
        }
        solver.solve();
        Arrays.fill(out, 0);
        for (int i = 0; i < subspace.rank(); i++) {
            kernels.addScaled(out, subspace.series(i), from, outTo, (float) solver.re[i], (float) solver.im[i]);
        }
    }

    private void measureGram() {
        for (int i = 0; i < subspace.rank(); i++) {
            for (int j = 0; j <= i; j++) {
                kernels.dot(subspace.series(i), subspace.series(j), 0, length, product, 0);
                gramRe[i][j] = product[0];
                gramIm[i][j] = product[1];
            }
        }
        current = true;
    }
}
