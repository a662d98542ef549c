package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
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
    private final LoadedFactors factors;
    private final float[] weights;
    private double factoredLoading;

    Beamformer(Kernels kernels, Subspace subspace, SeriesGram gram) {
        this.kernels = kernels;
        this.subspace = subspace;
        this.gram = gram;
        factors = new LoadedFactors(kernels, subspace.capacity());
        weights = factors.newRow();
    }

    /** Starts on another packet, which may be in other series. */
    void reset() {
        factoredLoading = Double.NaN;
    }

    /** The waveform is zero outside [from, to); the likeness is written from {@code from} up to {@code outTo}. */
    void imitate(float[] waveform, int from, int to, float[] out, int outTo) {
        float[][] series = subspace.series();
        int half = weights.length / 2;
        int start = Rows.vectorStart(from);
        Arrays.fill(weights, 0);
        for (int i = 0; i < subspace.rank(); i++) {
            kernels.dot(series[i], waveform, from, to, weights, i);
        }
        double captured = kernels.energy(weights, 0, half);
        double loading = LOADING * captured / kernels.energy(waveform, from, to);
        if (!(loading < LOADING_RATIO * factoredLoading && factoredLoading < LOADING_RATIO * loading)) {
            factors.factor(gram, (float) loading);
            factoredLoading = loading;
        }
        factors.solve(weights);
        for (int i = half; i < weights.length; i++) {
            weights[i] = -weights[i]; // The kernel conjugates them again.
        }
        Arrays.fill(out, 0);
        int end = Rows.wholeVectors(outTo);
        kernels.combine(out, series, weights, 0, subspace.rank(), start, end);
        for (int part = 0; part < out.length; part += out.length / 2) {
            Arrays.fill(out, part + start, part + from, 0);
            Arrays.fill(out, part + outTo, part + end, 0);
        }
    }
}
