package io.scatterloc.localization.motion;

import io.scatterloc.model.result.LinkResponse;

/** For each tone, the sum over the antennas of one response times the conjugate of another, both at unit energy. */
final class ToneProducts {
    private final double[] re;
    private final double[] im;

    /** A complex number. */
    record Phasor(double re, double im) {
        double magnitude() {
            return Math.sqrt(re * re + im * im);
        }
    }

    /** The responses must have one shape. */
    ToneProducts(LinkResponse now, LinkResponse before) {
        int width = now.width();
        int elements = now.elements();
        byte[] a = now.parts();
        byte[] b = before.parts();
        double scale = 1 / Math.sqrt(Math.max(1, energy(a) * energy(b)));
        re = new double[width / elements];
        im = new double[re.length];
        for (int tone = 0; tone < re.length; tone++) {
            int sumRe = 0;
            int sumIm = 0;
            for (int i = tone * elements; i < (tone + 1) * elements; i++) {
                sumRe += a[i] * b[i] + a[width + i] * b[width + i];
                sumIm += a[width + i] * b[i] - a[i] * b[width + i];
            }
            re[tone] = scale * sumRe;
            im[tone] = scale * sumIm;
        }
    }

    /**
     * The phase from one tone to the next, in radians, which a change of delay causes. Neighbouring tones give it
     * without ambiguity, and tones half the band apart give it precisely.
     */
    double slope() {
        double coarse = phaseAtLag(1);
        int lag = Math.max(1, re.length / 2);
        return coarse + Math.IEEEremainder(phaseAtLag(lag) - lag * coarse, 2 * Math.PI) / lag;
    }

    /** The normalised correlation of the two responses, with this {@link #slope} taken out. */
    Phasor correlation(double slope) {
        double stepRe = Math.cos(slope);
        double stepIm = -Math.sin(slope);
        double sumRe = 0;
        double sumIm = 0;
        for (int tone = re.length - 1; tone >= 0; tone--) { // Horner's rule.
            double next = sumRe * stepRe - sumIm * stepIm + re[tone];
            sumIm = sumRe * stepIm + sumIm * stepRe + im[tone];
            sumRe = next;
        }
        return new Phasor(sumRe, sumIm);
    }

    private double phaseAtLag(int lag) {
        double sumRe = 0;
        double sumIm = 0;
        for (int tone = lag; tone < re.length; tone++) {
            sumRe += re[tone] * re[tone - lag] + im[tone] * im[tone - lag];
            sumIm += im[tone] * re[tone - lag] - re[tone] * im[tone - lag];
        }
        return Math.atan2(sumIm, sumRe);
    }

    private static double energy(byte[] parts) {
        long sum = 0;
        for (byte part : parts) {
            sum += part * part;
        }
        return (double) sum;
    }
}
