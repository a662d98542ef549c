package io.scatterloc.dsp.calibration;

/**
 * What is left of one source once calibrated, as the median over its links.
 *
 * @param phaseDeg the rms over the elements of the direct path's phase, against that of its known direction
 * @param rangeM the size of the range's error; NaN for a carrier, or if no range could be measured
 * @param used false if it fitted so much better elsewhere that its surveyed place was left out
 */
public record Residual(String source, int packets, double phaseDeg, double rangeM, boolean used) {}
