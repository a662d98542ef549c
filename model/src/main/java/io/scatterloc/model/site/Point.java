package io.scatterloc.model.site;

/** A place in the site's frame, in metres. {@code z} is the height, 0 on a flat site. */
public record Point(double x, double y, double z) {
    public Point(double x, double y) {
        this(x, y, 0);
    }

    public double distanceTo(Point other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
