package io.scatterloc.tools.inspection.spectrum;

import java.util.List;

/**
 * A narrow peak in one snapshot.
 *
 * @param power against a full-scale tone, averaged over the channels
 * @param values on each channel, in the middle of the snapshot
 */
public record Line(double hz, double power, List<Complex> values) {}
