package io.scatterloc.simulator;

/**
 * How real transmitters depart from the ideal one, besides the error of their clocks.
 *
 * @param linewidthHz the linewidth of the local oscillator
 * @param imageDb the power of the I/Q image, and that of the oscillator's leak, relative to the whole comb; −∞ for none
 * @param tunedToComb whether the local oscillator lies at the comb's own offset. Otherwise it lies at the site's centre
 *     frequency, and the offset is made in baseband.
 */
public record TransmitterFlaws(double linewidthHz, double imageDb, boolean tunedToComb) {}
