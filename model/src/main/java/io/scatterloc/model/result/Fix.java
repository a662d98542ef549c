package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;

/**
 * A tag's position.
 *
 * @param radius95M radius of the circle that should hold the tag 95 times in 100
 */
public record Fix(Point position, double radius95M) {}
