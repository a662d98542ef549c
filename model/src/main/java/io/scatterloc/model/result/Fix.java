package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;
import java.util.Optional;

/**
 * A tag's position.
 *
 * @param radius95M radius of the circle that should hold the tag 95 times in 100
 * @param ambiguous whether a mirror image of the position is nearly as likely
 * @param moving whether the tag has moved since its packet before. Only a track says so, and none of an earlier release
 */
public record Fix(Point position, double radius95M, boolean ambiguous, Optional<Boolean> moving) {
    public Fix(Point position, double radius95M, boolean ambiguous) {
        this(position, radius95M, ambiguous, Optional.empty());
    }

    public Fix(Point position, double radius95M) {
        this(position, radius95M, false);
    }
}
