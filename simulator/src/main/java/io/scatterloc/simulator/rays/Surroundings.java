package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;
import java.util.List;

/** Finds the paths between two points. Implementations are immutable. */
public interface Surroundings {
    /** The paths that stay the same over time. */
    List<Ray> fixedRays(Point from, Point to);

    /** The echoes of whatever moves, as they are at one moment. */
    List<Ray> movingRays(Point from, Point to, double seconds);

    /** Whether an antenna can stand at this point. */
    boolean contains(Point point);
}
