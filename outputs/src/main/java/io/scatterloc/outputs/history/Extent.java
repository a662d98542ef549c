package io.scatterloc.outputs.history;

import java.time.Instant;

/**
 * The span that a report covers: the one asked for, cut to what is stored.
 *
 * @param recordedSeconds the part of it in which positions of any tag were being stored
 */
public record Extent(Instant from, Instant to, double recordedSeconds) {}
