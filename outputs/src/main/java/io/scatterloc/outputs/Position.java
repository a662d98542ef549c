package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import java.time.Instant;

/** Where one packet put a tag, and where its track then was. */
public record Position(Instant time, String tag, Fix fix, Fix track, boolean calibrated) implements Notice {}
