package io.scatterloc.model.service;

import io.scatterloc.model.site.Point;
import java.util.List;

/** A part of the floor. Its polygon does not cross itself, and closes from the last corner to the first. */
public record Zone(String id, String name, List<Point> polygon) {
    public Zone {
        polygon = List.copyOf(polygon);
    }

    /** The horizontal distance to the nearest edge: positive inside, negative outside. */
    public double depthM(Point at) {
        boolean inside = false;
        double nearest = Double.POSITIVE_INFINITY;
        Point from = polygon.get(polygon.size() - 1);
        for (Point to : polygon) {
            double edgeX = to.x() - from.x();
            double edgeY = to.y() - from.y();
            double x = at.x() - from.x();
            double y = at.y() - from.y();
            if ((from.y() > at.y()) != (to.y() > at.y()) && x < edgeX * y / edgeY) {
                inside = !inside;
            }
            double along = Math.max(0, Math.min(1, (x * edgeX + y * edgeY) / (edgeX * edgeX + edgeY * edgeY)));
            x -= along * edgeX;
            y -= along * edgeY;
            nearest = Math.min(nearest, x * x + y * y);
            from = to;
        }
        return inside ? Math.sqrt(nearest) : -Math.sqrt(nearest);
    }
}
