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

    /** The loading's exact value matters little, so the factors serve while it changes by less than this ratio. */
    private static final double LOADING_RATIO = 1.25;

    private final Kernels kernels;
    private final Subspace subspace;
    private final SeriesGram gram;
    private final HermitianSolver solver;
    private final float[] product = new float[2];
    private double factoredLoading;

    Beamformer(Kernels kernels, Subspace subspace, SeriesGram gram) {
        this.kernels = kernels;
        this.subspace = subspace;
        this.gram = gram;
        solver = new HermitianSolver(subspace.capacity());
    }

    /** Starts on another packet, which may be in other series. */
    void reset() {
        factoredLoading = Double.NaN;
    }

    /** The waveform is zero outside [from, to); the likeness is written from {@code from} up to {@code outTo}. */
    void imitate(float[] waveform, int from, int to, float[] out, int outTo) {
        float[][] series = subspace.series();
        double captured = 0;
        for (int i = 0; i < subspace.rank(); i++) {
            kernels.dot(series[i], waveform, from, to, product, 0);
            solver.re[i] = product[0];
            solver.im[i] = product[1];
            captured += solver.re[i] * solver.re[i] + solver.im[i] * solver.im[i];
        }
        double loading = LOADING * captured / kernels.energy(waveform, from, to);
        if (!(loading < LOADING_RATIO * factoredLoading && factoredLoading < LOADING_RATIO * loading)) {
            gram.factor(solver, loading);
            factoredLoading = loading;
        }
        solver.solve();
        Arrays.fill(out, 0);
        for (int i = 0; i < subspace.rank(); i++) {
            kernels.addScaled(out, series[i], from, outTo, (float) solver.re[i], (float) solver.im[i]);
        }
    }
}
