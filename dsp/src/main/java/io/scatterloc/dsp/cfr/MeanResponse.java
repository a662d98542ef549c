package io.scatterloc.dsp.cfr;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.result.LinkResponse;
import java.util.Arrays;

/** The mean of coherent snapshots, and the noise that their scatter shows. */
public final class MeanResponse implements ChannelLags.Response {
    /** Single-precision snapshots cannot show a higher SNR than 120 dB. */
    private static final double LEAST_NOISE_SHARE = 1e-12;

    /** A small number that is added to this is rounded to an integer, which then stands in the sum's lowest bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private final Kernels kernels = Kernels.best();
    private final int antennas;
    private final int width;
    private final float[] mean;
    private final float[] turned;
    private double power;
    private double noisePower;
    private int count;

    public MeanResponse(int tones, int antennas) {
        this.antennas = antennas;
        width = tones * antennas;
        mean = new float[2 * width];
        turned = new float[2 * width];
    }

    /** Returns false if the band is empty, all zero or not finite. */
    public boolean load(Snapshots snapshots) {
        count = snapshots.measurements();
        if (count == 0) {
            return false;
        }
        double noise;
        if (snapshots.isPooled()) {
            System.arraycopy(snapshots.row(0), 0, mean, 0, mean.length);
            noise = snapshots.noisePower();
        } else {
            noise = average(kernels, snapshots.rows(), count, mean);
        }
        power = (double) kernels.energy(mean, 0, width) / width;
        noisePower = Math.max(noise, LEAST_NOISE_SHARE * power);
        return power > 0 && Double.isFinite(power + noisePower);
    }

    /**
     * Writes the mean of so many rows, and returns the noise power in one value that their scatter shows. Differences
     * from the first row are summed, so that a strong carrier's scatter survives single precision.
     */
    public static double average(Kernels kernels, float[][] rows, int count, float[] mean) {
        int width = mean.length / 2;
        Arrays.fill(mean, 0);
        double scatter = kernels.addDeviations(mean, rows[0], rows, 1, count);
        kernels.scale(mean, 1f / count);
        scatter -= (double) count * kernels.energy(mean, 0, width);
        kernels.addScaled(mean, rows[0], 0, width, 1, 0);
        return scatter / (width * Math.max(1.0, count - 1));
    }

    /** Writes one antenna's tones into a row. */
    public void copyAntenna(int antenna, float[] row) {
        int half = row.length / 2;
        for (int i = antenna, at = 0; i < width; i += antennas, at++) {
            row[at] = mean[i];
            row[half + at] = mean[width + i];
        }
    }

    void copyTo(float[] row) {
        System.arraycopy(mean, 0, row, 0, mean.length);
    }

    @Override
    public double re(int tone, int antenna) {
        return mean[tone * antennas + antenna];
    }

    @Override
    public double im(int tone, int antenna) {
        return mean[width + tone * antennas + antenna];
    }

    /**
     * Returns the mean with eight bits for each real and imaginary part, and with a delay taken out, which is given as
     * a fraction of the unambiguous delay.
     */
    public LinkResponse compact(double delayTurns) {
        float most = 0;
        for (int i = 0; i < width; i++) {
            float energy = mean[i] * mean[i] + mean[width + i] * mean[width + i];
            most = energy > most ? energy : most;
        }
        double stepRe = Math.cos(2 * Math.PI * delayTurns);
        double stepIm = Math.sin(2 * Math.PI * delayTurns);
        double re = Byte.MAX_VALUE / Math.sqrt(most);
        double im = 0;
        for (int i = 0, m = 0; i < width; i++) {
            turned[i] = (float) re;
            turned[width + i] = (float) im;
            if (++m == antennas) {
                m = 0;
                double next = re * stepRe - im * stepIm;
                im = re * stepIm + im * stepRe;
                re = next;
            }
        }
        kernels.multiply(turned, mean);
        byte[] parts = new byte[2 * width];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = (byte) Float.floatToRawIntBits(turned[i] + ROUNDER);
        }
        return new LinkResponse(antennas, parts);
    }

    /** The mean power of one value of the mean response. */
    public double power() {
        return power;
    }

    /** The noise power in one value of one snapshot. */
    public double noisePower() {
        return noisePower;
    }

    /** The share of the mean's power that is noise. */
    public double noiseShare() {
        return noisePower / (count * power);
    }

    /** The snapshots that went into the mean. */
    public int count() {
        return count;
    }

    /** The SNR for one tone, antenna and snapshot. */
    public double snrDb() {
        return 10 * Math.log10(Math.max(LEAST_NOISE_SHARE, power / noisePower - 1.0 / count));
    }

    /** The circular mean of the power over delay, from −½ to ½ of the unambiguous delay: the phase between tones. */
    public double meanDelayTurns() {
        kernels.dot(mean, mean, antennas, 0, width - antennas, turned, 0);
        return -Math.atan2(turned[width], turned[0]) / (2 * Math.PI);
    }
}
