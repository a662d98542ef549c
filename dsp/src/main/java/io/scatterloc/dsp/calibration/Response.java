package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.Snapshots;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A channel frequency response in double precision, by antenna and then tone. */
final class Response {
    final int antennas;
    final int tones;
    final double[][] re;
    final double[][] im;

    Response(int antennas, int tones) {
        this.antennas = antennas;
        this.tones = tones;
        re = new double[antennas][tones];
        im = new double[antennas][tones];
    }

    static Response of(MeanResponse mean, int antennas, int tones) {
        Response out = new Response(antennas, tones);
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                out.re[m][n] = mean.re(n, m);
                out.im[m][n] = mean.im(n, m);
            }
        }
        return out;
    }

    Response copy() {
        Response out = new Response(antennas, tones);
        out.add(this, 1, 0);
        return out;
    }

    /** Writes it as the mean of two snapshots, with this much noise in each value of the mean. */
    void writeTo(Snapshots out, double noisePower) {
        for (int i = 0; i < out.width(); i++) {
            out.row(0)[i] = (float) re[i % antennas][i / antennas];
            out.row(0)[out.width() + i] = (float) im[i % antennas][i / antennas];
        }
        out.setPooled(2, 2 * noisePower);
    }

    void multiply(int antenna, int tone, double gain, double radians) {
        double cos = gain * Math.cos(radians);
        double sin = gain * Math.sin(radians);
        double real = re[antenna][tone];
        re[antenna][tone] = real * cos - im[antenna][tone] * sin;
        im[antenna][tone] = real * sin + im[antenna][tone] * cos;
    }

    /** Scales it, and takes out a delay that is given as its phase step from tone to tone. */
    void advance(double gain, double stepRadians) {
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                multiply(m, n, gain, stepRadians * fromMiddle(n));
            }
        }
    }

    int fromMiddle(int tone) {
        return tone - tones / 2;
    }

    /** this += (weightRe + j · weightIm) · other. */
    void add(Response other, double weightRe, double weightIm) {
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                re[m][n] += weightRe * other.re[m][n] - weightIm * other.im[m][n];
                im[m][n] += weightRe * other.im[m][n] + weightIm * other.re[m][n];
            }
        }
    }

    /** Of one value. */
    double power() {
        double sum = 0;
        for (int m = 0; m < antennas; m++) {
            sum += power(m);
        }
        return sum / antennas;
    }

    double power(int antenna) {
        double sum = 0;
        for (int n = 0; n < tones; n++) {
            sum += re[antenna][n] * re[antenna][n] + im[antenna][n] * im[antenna][n];
        }
        return sum / tones;
    }

    /** out[n] += weight · this[antenna][n] · conj(other[otherAntenna][n]). */
    void addCross(int antenna, Response other, int otherAntenna, double weight, Series out) {
        for (int n = 0; n < tones; n++) {
            double otherRe = weight * other.re[otherAntenna][n];
            double otherIm = weight * other.im[otherAntenna][n];
            out.re[n] += re[antenna][n] * otherRe + im[antenna][n] * otherIm;
            out.im[n] += im[antenna][n] * otherRe - re[antenna][n] * otherIm;
        }
    }

    /** out += weight · Σ this · conj(other), over antennas and tones, as a real and an imaginary part. */
    void addDot(Response other, double weight, double[] out) {
        double sumRe = 0;
        double sumIm = 0;
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                sumRe += re[m][n] * other.re[m][n] + im[m][n] * other.im[m][n];
                sumIm += im[m][n] * other.re[m][n] - re[m][n] * other.im[m][n];
            }
        }
        out[0] += weight * sumRe;
        out[1] += weight * sumIm;
    }

    /** The product with another's conjugate, summed over antennas. */
    Series cross(Response other) {
        Series out = new Series(tones);
        for (int m = 0; m < antennas; m++) {
            addCross(m, other, m, 1, out);
        }
        return out;
    }

    /** Takes out the delay and the phase by which it differs from another response of the same open of the radio. */
    void alignTo(Response other) {
        Series cross = cross(other);
        double stepRadians = cross.strongest();
        double radians = cross.radians(stepRadians);
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                multiply(m, n, 1, stepRadians * fromMiddle(n) - radians);
            }
        }
    }

    /** Adds the power at delays that are evenly spaced round the circle, from one given as a phase step between tones. */
    void addDelayProfile(double firstRadians, double[] out) {
        Series row = new Series(tones);
        for (int m = 0; m < antennas; m++) {
            System.arraycopy(re[m], 0, row.re, 0, tones);
            System.arraycopy(im[m], 0, row.im, 0, tones);
            for (int i = 0; i < out.length; i++) {
                out[i] += Math.pow(row.magnitude(firstRadians + 2 * Math.PI * i / out.length), 2);
            }
        }
    }

    /** Returns the delay with the most power, to half a resolution cell, as a phase step from tone to tone. */
    double strongestDelayRadians() {
        double[] profile = new double[2 * tones];
        addDelayProfile(0, profile);
        return Math.PI
                / tones
                * IntStream.range(0, profile.length)
                        .boxed()
                        .max(Comparator.comparingDouble(i -> profile[i]))
                        .orElseThrow();
    }
}
