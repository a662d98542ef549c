package io.scatterloc.fusion.wire;

import java.time.Instant;
import java.util.Map;

/**
 * A record of the unlocated topic: a packet that gave no fix.
 *
 * @param snrDb at the receiver that heard it best
 * @param values of the payload's fields, by name
 */
public record Unlocated(Instant time, String tag, String payload, double snrDb, Map<String, Double> values) {}
