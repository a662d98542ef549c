package io.scatterloc.dsp.kernel;

/** Transforms the {@link Kernels#LANES} signals of a batch at once, in place and unscaled. */
public interface BatchFft {
    void forward(float[] batch);

    /** Where lane 0 of a bin lies after the transform. Bins are left in whatever order is cheapest. */
    int slot(int bin);
}
