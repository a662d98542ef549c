package io.scatterloc.model.result;

import java.time.Instant;

/** Where one packet put a tag, and where its track then was. */
public record Position(Instant time, String tag, Fix fix, Fix track, boolean calibrated) implements Notice {}
