package io.scatterloc.tools.inspection.spectrum;

import java.util.List;

/**
 * What one channel of the capture holds.
 *
 * @param clippedShare of the samples, with I or Q at full scale
 * @param lines narrow lines in the middle half of the band, which the carrier's leak into the other band does not reach
 * @param spectrumDbfs the mean spectrum's highest bin in each of a few hundred equal steps, from the lowest frequency up
 */
public record ChannelSpectrum(
        int index, double levelDbfs, double clippedShare, int lines, boolean carrier, List<Double> spectrumDbfs) {
    /** Under half a count: not even the converter's own noise. */
    private static final double DEAD_DBFS = -96;

    public boolean dead() {
        return levelDbfs < DEAD_DBFS;
    }
}
