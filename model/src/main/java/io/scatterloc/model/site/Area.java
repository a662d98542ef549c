package io.scatterloc.model.site;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rectangle in which tags can be, with both corners at the tags' usual height. A tag's own height is solved between
 * {@code lowestM} and {@code highestM}. If those are equal, every tag is taken to be at the usual one.
 */
public record Area(Point min, Point max, double lowestM, double highestM) {
    public Area(Point min, Point max) {
        this(min, max, min.z(), min.z());
    }

    public boolean solvesHeight() {
        return highestM > lowestM;
    }

    public List<Point> corners() {
        return List.of(min, new Point(max.x(), min.y(), min.z()), max, new Point(min.x(), max.y(), max.z()));
    }

    /** The place in the area that is nearest to a point. */
    public Point nearest(Point point) {
        return new Point(
                Math.max(min.x(), Math.min(max.x(), point.x())),
                Math.max(min.y(), Math.min(max.y(), point.y())),
                Math.max(lowestM, Math.min(highestM, point.z())));
    }

    /** Whether a point lies over the area or its edge, at any height. */
    public boolean contains(Point point) {
        return point.x() >= min.x() && point.x() <= max.x() && point.y() >= min.y() && point.y() <= max.y();
    }

    /** The centres of the equal cells that result from cutting each side into this many parts. */
    public List<Point> grid(int perSide) {
        List<Point> centres = new ArrayList<>();
        for (int row = 0; row < perSide; row++) {
            for (int column = 0; column < perSide; column++) {
                centres.add(new Point(
                        min.x() + (column + 0.5) / perSide * (max.x() - min.x()),
                        min.y() + (row + 0.5) / perSide * (max.y() - min.y()),
                        min.z()));
            }
        }
        return centres;
    }

    /** The longest path from a transmitter to a receiver by way of the area. It is convex, so a corner has it. */
    public double longestPathM(Point transmitter, Point receiver) {
        return corners().stream()
                .flatMap(at -> Stream.of(new Point(at.x(), at.y(), lowestM), new Point(at.x(), at.y(), highestM)))
                .mapToDouble(corner -> corner.distanceTo(transmitter) + corner.distanceTo(receiver))
                .max()
                .orElseThrow();
    }
}
