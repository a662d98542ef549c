package io.scatterloc.localization.motion;

/**
 * For each tone, the sum over the antennas of one response times the conjugate of an earlier one, both at unit energy.
 * One thread uses an instance for all tags.
 */
public final class ToneProducts {
    private byte[] earlier = new byte[0];
    private long[] sums = new long[0];
    private double[] re = new double[0];
    private double[] im = new double[0];

    /** The products are held unscaled, and this brings both responses to unit energy. */
    private double scale;

    /** A complex number. */
    record Phasor(double re, double im) {
        double magnitude() {
            return Math.sqrt(re * re + im * im);
        }
    }

    /** Copies the earlier responses, so that their place can be used again. */
    void keep(byte[] parts) {
        earlier = earlier.length < parts.length ? new byte[parts.length] : earlier;
        System.arraycopy(parts, 0, earlier, 0, parts.length);
    }

    /**
     * Takes the products of a response and the one that was kept, both of which stand from this offset on.
     *
     * @param energies the product of their {@linkplain #energy energies}
     */
    void set(byte[] a, int offset, int width, int elements, double energies) {
        byte[] b = earlier;
        if (re.length != width / elements) {
            re = new double[width / elements];
            im = new double[re.length];
        }
        sums = sums.length < width ? new long[width] : sums;
        // A loop over a few antennas costs more than its work, so one loop keeps running sums over all values. The real
        // sum is in a long's lower half and the imaginary one in its upper.
        long[] running = sums;
        long sum = 0;
        for (int i = 0; i < width; i++) {
            long aRe = a[offset + i];
            long aIm = a[offset + width + i];
            sum += (aRe + (aIm << Integer.SIZE)) * b[offset + i]
                    + (aIm - (aRe << Integer.SIZE)) * b[offset + width + i];
            running[i] = sum;
        }
        long before = 0;
        for (int tone = 0; tone < re.length; tone++) {
            long upTo = running[(tone + 1) * elements - 1];
            int real = (int) (upTo - before);
            re[tone] = real;
            im[tone] = (int) ((upTo - before - real) >> Integer.SIZE);
            before = upTo;
        }
        scale = 1 / Math.sqrt(Math.max(1, energies));
    }

    /** Returns the sum of the squares of a response's parts. */
    static long energy(byte[] parts, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += parts[i] * parts[i];
        }
        return sum;
    }

    /**
     * The phase from one tone to the next, in radians, which a change of delay causes. Neighbouring tones give it
     * without ambiguity, and tones half the band apart give it precisely.
     */
    double slope() {
        double coarse = phaseAtLag(1);
        int lag = Math.max(1, re.length / 2);
        double turns = (phaseAtLag(lag) - lag * coarse) / (2 * Math.PI);
        return coarse + 2 * Math.PI * (turns - Math.rint(turns)) / lag;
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
        return new Phasor(scale * sumRe, scale * sumIm);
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
}
