package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A tag's position.
 *
 * @param radius95M radius of the circle that should hold the tag 95 times in 100
 * @param ambiguous whether a mirror image of the position, or a grating lobe's rival, is nearly as likely
 * @param moving whether the tag has moved since its packet before. Only a track says so, and none of an earlier release
 * @param height95M how far above or below the position the tag should be, 95 times in 100. It is empty where the height
 *     was assumed and not solved. The radius is always that of x and y alone
 */
public record Fix(
        Point position, double radius95M, boolean ambiguous, Optional<Boolean> moving, OptionalDouble height95M) {
    public Fix(Point position, double radius95M, boolean ambiguous, Optional<Boolean> moving) {
        this(position, radius95M, ambiguous, moving, OptionalDouble.empty());
    }

    public Fix(Point position, double radius95M, boolean ambiguous) {
        this(position, radius95M, ambiguous, Optional.empty());
    }

    public Fix(Point position, double radius95M) {
        this(position, radius95M, false);
    }

    /** Returns the same place and uncertainty, as a track reports them. */
    public Fix marked(boolean isAmbiguous, boolean isMoving) {
        return new Fix(position, radius95M, isAmbiguous, Optional.of(isMoving), height95M);
    }

    /** Returns the same fix with its height marked as solved. */
    public Fix withHeight95(double metres) {
        return new Fix(position, radius95M, ambiguous, moving, OptionalDouble.of(metres));
    }
}
