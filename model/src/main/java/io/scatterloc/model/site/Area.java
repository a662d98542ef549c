package io.scatterloc.model.site;

import java.util.List;

/** The rectangle in which tags can be. Both corners are at the tags' height. */
public record Area(Point min, Point max) {
    public List<Point> corners() {
        return List.of(min, new Point(max.x(), min.y(), min.z()), max, new Point(min.x(), max.y(), max.z()));
    }

    /** The longest path from a transmitter to a receiver by way of the area. It is convex, so a corner has it. */
    public double longestPathM(Point transmitter, Point receiver) {
        return corners().stream()
                .mapToDouble(corner -> corner.distanceTo(transmitter) + corner.distanceTo(receiver))
                .max()
                .orElseThrow();
    }
}
