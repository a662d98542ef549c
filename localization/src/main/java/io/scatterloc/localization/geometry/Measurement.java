package io.scatterloc.localization.geometry;

/** One number that depends on where the tag is. */
public interface Measurement {
    /** What a tag at {@code p} = (x, y, z) would give, less what was measured. Writes the gradient of that. */
    double residual(double[] p, double[] gradient);
}
