package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.Residual;
import io.scatterloc.localization.learning.Mounting;
import io.scatterloc.model.calibration.Calibration;
import java.util.List;

/**
 * A calibration, and how well it explains the survey.
 *
 * @param mounting the terms that the tags' geometry gave, with their uncertainties
 * @param tags the residuals of the surveyed tags
 * @param unheard surveyed tags that gave no usable link
 * @param warnings what the user should know before trusting it, in whole sentences
 */
public record Solution(
        Calibration calibration,
        Mounting mounting,
        List<Residual> carriers,
        List<Residual> tags,
        List<String> unheard,
        List<String> warnings) {}
