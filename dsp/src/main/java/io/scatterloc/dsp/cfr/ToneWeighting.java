package io.scatterloc.dsp.cfr;

import io.scatterloc.dsp.linear.HermitianSolver;
import io.scatterloc.model.air.Pilots;
import java.util.Arrays;

/**
 * Turns one band's measurements of unequal tones into a channel response in which each tone counts by its strength.
 *
 * <p>The front end gives z[n] = a[n] · H[n] + white noise, where a is the pilot's amplitude. Dividing by a would let the
 * noise of the weakest tones swamp the rest. So S, the linear minimum mean square error (LMMSE) estimate of H, is formed
 * from each tone's neighbours, and the response becomes
 *
 * <pre>S + a · (z − a · S).</pre>
 *
 * A fit that weighs all tones of this alike has, near S, the gradient of a fit to z / a with the weights a², which is
 * the maximum-likelihood fit. Its noise keeps its mean power. The estimators, the likelihood, calibration and archives
 * therefore need not know the pilots. One thread uses an instance, and nothing is allocated after construction.
 */
public final class ToneWeighting {
    /** Each tone is estimated from at most this many tones near it. */
    private static final int NEIGHBOURS = 12;

    /** The share of a response's power that may lie outside the assumed delays, −25 dB, as late echoes do. */
    private static final double OUTSIDE_SHARE = 0.003;

    /** A filter is kept for every 5 dB of the mean's SNR, from 0 to 50 dB. */
    private static final int LEVELS_PER_DECADE = 2;

    private static final int LEVELS = 5 * LEVELS_PER_DECADE + 1;

    private final Pilots pilots;
    private final int tones;
    private final int antennas;
    private final int span;
    private final double[] correlation;
    private final double[] slopeCos;
    private final double[] slopeSin;
    private final MeanResponse mean;
    private final HermitianSolver solver;
    private final double[] rowRe;
    private final double[] rowIm;
    private final float[] centred;
    private final float[] correction;

    /** For each level and tone, the real weights of the neighbours' z that give the tone's new value. */
    private final float[][][] filters;

    private final boolean[] designed = new boolean[LEVELS];
    private final boolean[] designedMask;

    /**
     * @param spread the width of the delays that a response may have, as a share of the unambiguous delay
     * @param slopeRadians the middle of those delays, as a phase step from tone to tone
     */
    public ToneWeighting(Pilots pilots, int tones, int antennas, double spread, double slopeRadians) {
        this.pilots = pilots;
        this.tones = tones;
        this.antennas = antennas;
        span = Math.min(tones, NEIGHBOURS + 1);
        correlation = new double[span];
        Arrays.setAll(
                correlation,
                lag -> lag == 0 ? 1 + OUTSIDE_SHARE : Math.sin(Math.PI * spread * lag) / (Math.PI * spread * lag));
        slopeCos = new double[tones];
        slopeSin = new double[tones];
        Arrays.setAll(slopeCos, n -> Math.cos(n * slopeRadians));
        Arrays.setAll(slopeSin, n -> Math.sin(n * slopeRadians));
        mean = new MeanResponse(tones, antennas);
        solver = new HermitianSolver(span);
        rowRe = new double[span];
        rowIm = new double[span];
        centred = new float[2 * tones * antennas];
        correction = new float[centred.length];
        filters = new float[LEVELS][tones][span];
        designedMask = new boolean[tones];
    }

    /**
     * Works in place, and takes nothing from masked tones. Only the mean is changed, so the snapshots' scatter still
     * shows the noise.
     */
    public void apply(Snapshots band, boolean[] masked) {
        if (!mean.load(band)) {
            return;
        }
        float[][] filter = filter(mean.count() * mean.power() / mean.noisePower(), masked);
        int width = tones * antennas;
        for (int n = 0; n < tones; n++) {
            for (int m = 0; m < antennas; m++) {
                centred[n * antennas + m] = (float) (mean.re(n, m) * slopeCos[n] + mean.im(n, m) * slopeSin[n]);
                centred[width + n * antennas + m] = (float) (mean.im(n, m) * slopeCos[n] - mean.re(n, m) * slopeSin[n]);
            }
        }
        for (int n = 0; n < tones; n++) {
            for (int m = 0; m < antennas; m++) {
                float re = 0;
                float im = 0;
                for (int j = 0, at = firstNeighbour(n) * antennas + m; j < span; j++, at += antennas) {
                    re += filter[n][j] * centred[at];
                    im += filter[n][j] * centred[width + at];
                }
                correction[n * antennas + m] = (float) (re * slopeCos[n] - im * slopeSin[n] - mean.re(n, m));
                correction[width + n * antennas + m] = (float) (im * slopeCos[n] + re * slopeSin[n] - mean.im(n, m));
            }
        }
        for (int k = 0; k < band.count(); k++) {
            float[] row = band.row(k);
            for (int i = 0; i < row.length; i++) {
                row[i] += correction[i];
            }
        }
    }

    private float[][] filter(double snr, boolean[] masked) {
        if (!Arrays.equals(masked, designedMask)) {
            System.arraycopy(masked, 0, designedMask, 0, tones);
            Arrays.fill(designed, false);
        }
        int level = (int) Math.max(0, Math.min(LEVELS - 1, Math.round(LEVELS_PER_DECADE * Math.log10(snr))));
        for (int n = 0; n < tones && !designed[level]; n++) {
            design(n, Math.pow(10, -(double) level / LEVELS_PER_DECADE), filters[level][n]);
        }
        designed[level] = true;
        return filters[level];
    }

    /** S = rᵀ A (A R A + noise · I)⁻¹ z, where R and r are the correlations of H, and A holds the amplitudes. */
    private void design(int tone, double noiseToSignal, float[] weights) {
        int first = firstNeighbour(tone);
        solver.clear();
        for (int i = 0; i < span; i++) {
            for (int j = 0; j <= i; j++) {
                rowRe[j] = amplitude(first + i) * correlation[i - j] * amplitude(first + j);
            }
            rowRe[i] += noiseToSignal;
            solver.append(rowRe, rowIm);
            solver.re[i] = amplitude(first + i) * correlation[Math.abs(first + i - tone)];
            solver.im[i] = 0;
        }
        solver.solve();
        double own = amplitude(tone);
        for (int j = 0; j < span; j++) {
            weights[j] = (float) ((1 - own * own) * solver.re[j] + (first + j == tone ? own : 0));
        }
    }

    private double amplitude(int tone) {
        return designedMask[tone] ? 0 : pilots.amplitude(tone);
    }

    private int firstNeighbour(int tone) {
        return Math.max(0, Math.min(tones - span, tone - span / 2));
    }
}
