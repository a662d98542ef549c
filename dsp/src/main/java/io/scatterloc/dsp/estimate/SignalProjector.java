package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/** Builds the projector Σ uuᴴ onto orthonormal vectors over the tones, as {@link Lags}: their autocorrelations. */
final class SignalProjector {
    private final Kernels kernels = Kernels.best();
    private final int tones;
    private final int outputs;
    private final Lags lags;
    private final float[] vector;
    private final float[] padded;
    private final float[] taps;
    private final float[] withRe;
    private final float[] withIm;

    SignalProjector(DelayGrid grid, int tones) {
        this.tones = tones;
        outputs = 2 * DelayGrid.wholeVectors((tones + 1) / 2); // the kernel takes two vectors at a time
        lags = new Lags(tones);
        vector = grid.newToneRow();
        padded = new float[2 * (tones + outputs)];
        taps = new float[tones];
        withRe = new float[2 * outputs];
        withIm = new float[2 * outputs];
    }

    Lags lags() {
        return lags;
    }

    /** Adds u = Σ conj(weights[m]) · columns[m]. */
    void add(float[][] columns, float[] weights) {
        Arrays.fill(vector, 0);
        kernels.combine(vector, columns, weights, 0, columns.length);
        System.arraycopy(vector, 0, padded, 0, tones);
        System.arraycopy(vector, vector.length / 2, padded, padded.length / 2, tones);
        // c[l] = Σ u[k + l] · (Re u[k] − j Im u[k])
        System.arraycopy(vector, 0, taps, 0, tones);
        kernels.correlate(padded, 0, taps, withRe, outputs);
        System.arraycopy(vector, vector.length / 2, taps, 0, tones);
        kernels.correlate(padded, 0, taps, withIm, outputs);
        for (int lag = 0; lag < tones; lag++) {
            lags.row[lag] += withRe[lag] + withIm[outputs + lag];
            lags.row[tones + lag] += withRe[outputs + lag] - withIm[lag];
        }
    }
}
