package io.scatterloc.localization.geometry;

import java.util.List;

/** All that is known of one packet's origin, from any number of radios. */
public record Measurements(List<Range> ranges, List<Cone> cones) {}
