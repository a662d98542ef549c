package io.scatterloc.model.site;

/**
 * The unit vector from an array toward a source, in the {@linkplain AntennaArray array's own frame}.
 *
 * @param along its part along the axis, which is the sine of the angle θ off broadside
 */
public record Direction(double along, double left, double up) {
    /** Takes the azimuth anticlockwise from the array's axis, and the elevation above the horizontal. */
    public static Direction of(double azimuthRadians, double elevationRadians) {
        double level = Math.cos(elevationRadians);
        return new Direction(
                level * Math.cos(azimuthRadians), level * Math.sin(azimuthRadians), Math.sin(elevationRadians));
    }

    /** Returns the level direction on the axis's left that has this sine off broadside. */
    public static Direction ofSine(double sine) {
        return new Direction(sine, Math.sqrt(Math.max(0, 1 - sine * sine)), 0);
    }

    public double azimuthRadians() {
        return Math.atan2(left, along);
    }

    public double elevationRadians() {
        return Math.atan2(up, Math.hypot(along, left));
    }
}
