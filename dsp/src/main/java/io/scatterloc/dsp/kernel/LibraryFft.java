package io.scatterloc.dsp.kernel;

import org.jtransforms.fft.FloatFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** A batch transformed lane by lane with JTransforms, for any size. */
final class LibraryFft implements BatchFft {
    static {
        // JTransforms would hand long transforms to a thread pool of its own.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final FloatFFT_1D fft;
    private final float[] signal;

    LibraryFft(int points) {
        fft = new FloatFFT_1D(points);
        signal = new float[2 * points];
    }

    @Override
    public void forward(float[] batch) {
        int im = batch.length / 2;
        for (int lane = 0; lane < Kernels.LANES; lane++) {
            for (int n = 0; n < signal.length / 2; n++) {
                signal[2 * n] = batch[slot(n) + lane];
                signal[2 * n + 1] = batch[im + slot(n) + lane];
            }
            fft.complexForward(signal);
            for (int n = 0; n < signal.length / 2; n++) {
                batch[slot(n) + lane] = signal[2 * n];
                batch[im + slot(n) + lane] = signal[2 * n + 1];
            }
        }
    }

    @Override
    public int slot(int bin) {
        return bin * Kernels.LANES;
    }
}
