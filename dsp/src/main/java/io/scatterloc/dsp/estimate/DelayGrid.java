package io.scatterloc.dsp.estimate;

/** Equal steps round the circle of delays. A path at step g gives tone n the phase −2π · n · g / size. */
final class DelayGrid {
    private final double[] cos;
    private final double[] sin;

    DelayGrid(int size) {
        cos = new double[size];
        sin = new double[size];
        for (int i = 0; i < size; i++) {
            cos[i] = Math.cos(2 * Math.PI * i / size);
            sin[i] = Math.sin(2 * Math.PI * i / size);
        }
    }

    int size() {
        return cos.length;
    }

    /** Writes exp(+j2π · n · delay / size), which undoes that delay, for every n that the arrays hold. */
    void phasors(int delay, double[] re, double[] im) {
        int step = Math.floorMod(delay, cos.length);
        int index = 0;
        for (int n = 0; n < re.length; n++) {
            re[n] = cos[index];
            im[n] = sin[index];
            index += step;
            index -= index >= cos.length ? cos.length : 0;
        }
    }
}
