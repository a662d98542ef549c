package io.scatterloc.dsp.calibration;

import io.scatterloc.model.calibration.Calibration;
import java.util.List;

/**
 * A calibration, and how well it explains the survey.
 *
 * @param unheard surveyed tags that gave no usable link
 */
public record Solution(Calibration calibration, List<Residual> carriers, List<Residual> tags, List<String> unheard) {
    /**
     * What is left of one source once calibrated, as the median over its links.
     *
     * @param phaseDeg the rms over the elements of the direct path's phase, against that of its known direction
     * @param rangeM the size of the range's error; NaN for a carrier, or if no range could be measured
     * @param used false if it fitted so much worse than the others that it was left out
     */
    public record Residual(String source, int packets, double phaseDeg, double rangeM, boolean used) {}

    /** The median over the tags that were used. */
    public double phaseResidualDeg() {
        return Statistics.median(tags, tag -> tag.used() ? tag.phaseDeg() : Double.NaN);
    }

    /** The median over the tags that were used. */
    public double rangeResidualM() {
        return Statistics.median(tags, tag -> tag.used() ? tag.rangeM() : Double.NaN);
    }
}
