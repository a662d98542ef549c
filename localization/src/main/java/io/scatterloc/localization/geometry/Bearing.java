package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;

/** The direction from a receiver to the tag, as a unit vector in the site's frame. It can be aimed again. */
public final class Bearing {
    private final double[] direction;
    private Point receiver;

    public Bearing(Point receiver, Point direction) {
        this.receiver = receiver;
        this.direction = new double[] {direction.x(), direction.y(), direction.z()};
    }

    public Point receiver() {
        return receiver;
    }

    public double direction(int coordinate) {
        return direction[coordinate];
    }

    void aimHorizontally(Point from, double x, double y) {
        receiver = from;
        direction[0] = x;
        direction[1] = y;
        direction[2] = 0;
    }
}
