package io.scatterloc.dsp.cfr;

/**
 * Times a response against an earlier one of the same channel, and says how alike they are. The delay maximises
 * Σ over antennas of |Σ over tones of H[n] · conj(T[n]) · exp(j2πn · delay)|². Antennas are combined by power, so the
 * channels' phases may have changed in between. One thread uses an instance, and it allocates nothing.
 */
public final class TemplateMatch {
    /** Below this correlation, less than half of a response's power is its template's. */
    public static final double SAME_CHANNEL = Math.sqrt(0.5);

    /** The first guess is within a fraction of a resolution cell, from where Newton's method needs no more steps. */
    private static final int NEWTON_STEPS = 3;

    /** A step that turns the band's edges against each other by less than this leaves an error of a thousandth of it. */
    private static final double LAST_STEP_RADIANS = 0.02;

    private final int tones;
    private final int antennas;
    private final double[] crossRe;
    private final double[] crossIm;
    private final double[] phasorRe;
    private final double[] phasorIm;
    private final double[] sumRe;
    private final double[] sumIm;
    private double stepRadians;
    private double magnitude;

    public TemplateMatch(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        crossRe = new double[tones * antennas];
        crossIm = new double[tones * antennas];
        sumRe = new double[antennas];
        sumIm = new double[antennas];
        phasorRe = new double[tones];
        phasorIm = new double[tones];
    }

    /**
     * Returns the normalised correlation, from 0 to 1.
     *
     * @param template is laid out like a snapshot, and has unit power
     */
    public double match(MeanResponse response, float[] template) {
        int width = crossRe.length;
        double lagRe = 0;
        double lagIm = 0;
        for (int n = 0, i = 0; n < tones; n++) {
            for (int m = 0; m < antennas; m++, i++) {
                double re = response.re(n, m);
                double im = response.im(n, m);
                crossRe[i] = re * template[i] + im * template[width + i];
                crossIm[i] = im * template[i] - re * template[width + i];
            }
        }
        for (int i = antennas; i < width; i++) {
            lagRe += crossRe[i] * crossRe[i - antennas] + crossIm[i] * crossIm[i - antennas];
            lagIm += crossIm[i] * crossRe[i - antennas] - crossRe[i] * crossIm[i - antennas];
        }
        stepRadians = -Math.atan2(lagIm, lagRe);
        int steps = 1;
        while (Math.abs(improve()) * tones > LAST_STEP_RADIANS && steps < NEWTON_STEPS) {
            steps++;
        }
        return magnitude / (width * Math.sqrt(response.power()));
    }

    /** Returns how much later the last response was than its template, as a fraction of the unambiguous delay. */
    public double delayTurns() {
        return stepRadians / (2 * Math.PI);
    }

    /** Returns the phase of the last response against its template at one antenna, up to a part that all share. */
    public double phaseRadians(int antenna) {
        return Math.atan2(sumIm[antenna], sumRe[antenna]);
    }

    /** Takes one step, and returns it. */
    private double improve() {
        double cos = Math.cos(stepRadians);
        double sin = Math.sin(stepRadians);
        phasorRe[0] = 1;
        for (int n = 1; n < tones; n++) {
            phasorRe[n] = phasorRe[n - 1] * cos - phasorIm[n - 1] * sin;
            phasorIm[n] = phasorRe[n - 1] * sin + phasorIm[n - 1] * cos;
        }
        double slope = 0;
        double curvature = 0;
        magnitude = 0;
        for (int m = 0; m < antennas; m++) {
            // These are the sums S₀, S₁ and S₂ of the turned products, weighted by 1, n and n².
            double re0 = 0;
            double im0 = 0;
            double re1 = 0;
            double im1 = 0;
            double re2 = 0;
            double im2 = 0;
            for (int n = 0, i = m; n < tones; n++, i += antennas) {
                double re = crossRe[i] * phasorRe[n] - crossIm[i] * phasorIm[n];
                double im = crossRe[i] * phasorIm[n] + crossIm[i] * phasorRe[n];
                re0 += re;
                im0 += im;
                re1 += n * re;
                im1 += n * im;
                re2 += n * n * re;
                im2 += n * n * im;
            }
            sumRe[m] = re0;
            sumIm[m] = im0;
            slope += im0 * re1 - re0 * im1;
            curvature += re1 * re1 + im1 * im1 - re0 * re2 - im0 * im2;
            magnitude += Math.sqrt(re0 * re0 + im0 * im0);
        }
        double step = curvature < 0 ? Math.max(-Math.PI / tones, Math.min(Math.PI / tones, slope / curvature)) : 0;
        stepRadians -= step;
        return step;
    }
}
