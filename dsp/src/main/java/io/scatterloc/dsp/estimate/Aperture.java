package io.scatterloc.dsp.estimate;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

/**
 * Where a channel was sampled: at evenly spaced tones, on a line of evenly spaced antennas, in two bands.
 *
 * @param carrierHz the centre of the carrier's band
 * @param tagHz the centre of the band whose range and angle are wanted
 */
public record Aperture(
        int tones, double spacingHz, int antennas, double elementSpacingM, double carrierHz, double tagHz) {
    /** An eigenvalue 40 dB or more under the largest is never taken for a path. */
    private static final double LEAST_EIGENVALUE_SHARE = 1e-4;

    /**
     * A path along the array reaches each element at another delay, which gives one path a second eigenvalue: the square
     * of 2π · (rms tone offset) · (rms element offset) / c. Taken for a path, it would split the MUSIC peak in two.
     */
    double leastEigenvalueShare() {
        double rmsHz = spacingHz * rmsIndex(tones);
        double rmsM = elementSpacingM * rmsIndex(antennas);
        double squint = 2 * Math.PI * rmsHz * rmsM / SPEED_OF_LIGHT_M_PER_S;
        return Math.min(0.5, Math.max(LEAST_EIGENVALUE_SHARE, 2 * squint * squint));
    }

    private static double rmsIndex(int count) {
        return Math.sqrt((count * (double) count - 1) / 12);
    }
}
