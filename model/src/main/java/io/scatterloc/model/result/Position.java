package io.scatterloc.model.result;

import java.time.Instant;
import java.util.Map;

/**
 * Where one packet put a tag, and where its track then was.
 *
 * @param values of the payload's fields, by name
 */
public record Position(Instant time, String tag, Fix fix, Fix track, boolean calibrated, Map<String, Double> values)
        implements Notice {
    public Position(Instant time, String tag, Fix fix, Fix track, boolean calibrated) {
        this(time, tag, fix, track, calibrated, Map.of());
    }
}
