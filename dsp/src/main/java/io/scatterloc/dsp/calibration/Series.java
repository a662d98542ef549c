package io.scatterloc.dsp.calibration;

import java.util.function.DoubleUnaryOperator;

/** A trigonometric polynomial, Σ c[k] · exp(j · (k − middle) · x). With x a phase step between tones, it scans delay. */
final class Series {
    private static final int HALVINGS = 14;

    final double[] re;
    final double[] im;

    Series(int terms) {
        re = new double[terms];
        im = new double[terms];
    }

    /** The real and the imaginary part. */
    double[] at(double x) {
        double cos = Math.cos(x);
        double sin = Math.sin(x);
        double sumRe = 0;
        double sumIm = 0;
        for (int k = re.length - 1; k >= 0; k--) {
            double next = sumRe * cos - sumIm * sin + re[k];
            sumIm = sumRe * sin + sumIm * cos + im[k];
            sumRe = next;
        }
        int middle = re.length / 2;
        cos = Math.cos(middle * x);
        sin = Math.sin(middle * x);
        return new double[] {sumRe * cos + sumIm * sin, sumIm * cos - sumRe * sin};
    }

    /** A scan asks this hundreds of times, so it allocates nothing, and leaves out the turn to the middle term. */
    double magnitude(double x) {
        double cos = Math.cos(x);
        double sin = Math.sin(x);
        double sumRe = 0;
        double sumIm = 0;
        for (int k = re.length - 1; k >= 0; k--) {
            double next = sumRe * cos - sumIm * sin + re[k];
            sumIm = sumRe * sin + sumIm * cos + im[k];
            sumRe = next;
        }
        return Math.sqrt(sumRe * sumRe + sumIm * sumIm);
    }

    double radians(double x) {
        double[] value = at(x);
        return Math.atan2(value[1], value[0]);
    }

    /** Adds this series' squared magnitude to one of 2n − 1 terms. */
    void addPower(Series out) {
        for (int a = 0; a < re.length; a++) {
            for (int b = 0; b < re.length; b++) {
                out.re[a - b + re.length - 1] += re[a] * re[b] + im[a] * im[b];
                out.im[a - b + re.length - 1] += im[a] * re[b] - re[a] * im[b];
            }
        }
    }

    /** Where on the whole circle the magnitude is greatest. */
    double strongest() {
        return peak(this::magnitude, 0, Math.PI, 2 * re.length);
    }

    /** The maximum within {@code reach} of a centre: the best of so many steps each way, refined by halving. */
    static double peak(DoubleUnaryOperator function, double centre, double reach, int steps) {
        double step = reach / steps;
        double best = centre;
        double highest = function.applyAsDouble(centre);
        for (int halving = 0; halving <= HALVINGS; halving++, step /= 2) {
            double from = best;
            int count = halving == 0 ? steps : 1;
            for (int i = -count; i <= count; i++) {
                double value = i == 0 ? highest : function.applyAsDouble(from + i * step);
                if (value > highest) {
                    highest = value;
                    best = from + i * step;
                }
            }
        }
        return best;
    }
}
