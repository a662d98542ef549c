package io.scatterloc.dsp.decode;

/** How a frame weights the time within it, which decides what share of a frame a bit's edge cuts off. */
final class FrameShape {
    private FrameShape() {}

    /** The share of a frame's weight that lies before the point x in [0, 1]. */
    static double shareBefore(double x, boolean tapered) {
        return tapered ? x - Math.sin(2 * Math.PI * x) / (2 * Math.PI) : x;
    }

    /** The derivative of {@link #shareBefore}. */
    static double density(double x, boolean tapered) {
        return tapered ? 1 - Math.cos(2 * Math.PI * x) : 1;
    }
}
