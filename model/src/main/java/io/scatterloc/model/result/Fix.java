package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;

/**
 * A tag's position.
 *
 * @param radius95M radius of the circle that should hold the tag 95 times in 100
 * @param ambiguous whether a mirror image of the position is nearly as likely
 */
public record Fix(Point position, double radius95M, boolean ambiguous) {
    public Fix(Point position, double radius95M) {
        this(position, radius95M, false);
    }
}
