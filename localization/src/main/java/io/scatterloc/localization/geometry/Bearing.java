package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;

/** The direction from a receiver to the tag, as a unit vector in the site's frame. */
public record Bearing(Point receiver, Point direction) {}
