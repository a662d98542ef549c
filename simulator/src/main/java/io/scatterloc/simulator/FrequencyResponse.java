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

    void add(FrequencyResponse other) {
        for (int m = 0; m < re.length; m++) {
            for (int n = 0; n < re[m].length; n++) {
                re[m][n] += other.re[m][n];
                im[m][n] += other.im[m][n];
            }
        }
    }

    FrequencyResponse firstTones(int tones) {
        FrequencyResponse first = new FrequencyResponse(re.length, tones);
        for (int m = 0; m < re.length; m++) {
            System.arraycopy(re[m], 0, first.re[m], 0, tones);
            System.arraycopy(im[m], 0, first.im[m], 0, tones);
        }
        return first;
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
