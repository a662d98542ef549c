package io.scatterloc.simulator;

/** A channel's complex gain for each element and tone, without pilots, clocks or noise. */
public final class FrequencyResponse {
    private final double[][] re;
    private final double[][] im;

    FrequencyResponse(int elements, int tones) {
        re = new double[elements][tones];
        im = new double[elements][tones];
    }

    /** The real parts as {@code [element][tone]}. The array is not a copy. */
    public double[][] re() {
        return re;
    }

    /** The imaginary parts, likewise. */
    public double[][] im() {
        return im;
    }

    /** Multiplies one entry by gain · exp(j · radians). */
    void scale(int element, int tone, double gain, double radians) {
        multiply(element, tone, gain * Math.cos(radians), gain * Math.sin(radians));
    }

    void multiply(int element, int tone, double byRe, double byIm) {
        double oldRe = re[element][tone];
        re[element][tone] = oldRe * byRe - im[element][tone] * byIm;
        im[element][tone] = oldRe * byIm + im[element][tone] * byRe;
    }
}
