package io.scatterloc.simulator;

/**
 * How real tags depart from the ideal one, besides the error of their clocks. Zero turns a flaw off.
 *
 * @param bitPpm the largest error of a tag's bit rate beyond that of its shift
 * @param chirpPpm the largest further error of a tag's shift at the start of a packet, which settles in about 1 ms
 * @param linewidthHz the linewidth of a tag's shift
 * @param antennaQ the mean quality factor of a tag's antenna
 */
public record TagFlaws(double bitPpm, double chirpPpm, double linewidthHz, double antennaQ) {}
