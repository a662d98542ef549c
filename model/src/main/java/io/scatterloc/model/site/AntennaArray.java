package io.scatterloc.model.site;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The antennas of one receiver. Its own frame has x along its axis, y to the left of that, and z up.
 *
 * @param offsetsM each element's place in that frame, from the elements' mean
 * @param spacingM the step if the elements are evenly spaced along the axis, in order; otherwise 0. A wave from θ off
 *     broadside then gives element m the phase +2π · m · spacing · sin θ / λ
 * @param axisRadians direction of the axis, anticlockwise from +x
 */
public record AntennaArray(List<Point> offsetsM, double spacingM, double axisRadians, Facing facing) {
    /** Offsets are written to the millimetre, so an element this near to a line or a plane is meant to lie in it. */
    static final double ROUNDING_M = 1e-3;

    /** The side of the axis on which tags can be, looking along it. A line array cannot measure that. */
    public enum Facing {
        BOTH,
        LEFT,
        RIGHT
    }

    public AntennaArray {
        offsetsM = List.copyOf(offsetsM);
    }

    /** Makes an evenly spaced line. */
    public AntennaArray(int elements, double spacingM, double axisRadians, Facing facing) {
        this(
                IntStream.range(0, elements)
                        .mapToObj(m -> new Point((m - (elements - 1) / 2.0) * spacingM, 0))
                        .toList(),
                spacingM,
                axisRadians,
                facing);
    }

    public int elements() {
        return offsetsM.size();
    }

    /** Whether the elements are evenly spaced along the axis. A lone antenna counts as such a line. */
    public boolean isEvenLine() {
        return spacingM > 0;
    }

    /** Whether the elements all lie in the upright plane through the axis, so that left and right look alike. */
    public boolean hasMirrorImage() {
        return offsetsM.stream().allMatch(offset -> Math.abs(offset.y()) <= ROUNDING_M);
    }

    /** Whether the elements all stand at one height, so that above and below look alike. */
    public boolean isLevel() {
        return offsetsM.stream().allMatch(offset -> Math.abs(offset.z()) <= ROUNDING_M);
    }

    /** Returns the largest distance between two elements. */
    public double apertureM() {
        return offsetsM.stream()
                .flatMapToDouble(one -> offsetsM.stream().mapToDouble(one::distanceTo))
                .max()
                .orElseThrow();
    }

    /** Returns an element's offset in the site's frame. */
    public Point siteOffsetM(int element) {
        return offsetsM.get(element).turned(axisRadians);
    }

    /** Returns the direction of an offset in the site's frame. That of the array's own centre is taken to be broadside. */
    public Direction toward(Point siteOffsetM) {
        Point own = siteOffsetM.turned(-axisRadians);
        double distanceM = own.length();
        return distanceM > 0
                ? new Direction(own.x() / distanceM, own.y() / distanceM, own.z() / distanceM)
                : Direction.ofSine(0);
    }

    public AntennaArray withAxis(double otherRadians) {
        return new AntennaArray(offsetsM, spacingM, otherRadians, facing);
    }

    /** Returns the array as it acts. A reversed axis swaps left and right, since the tags stay where they are. */
    public AntennaArray trimmed(ArrayTrim trim) {
        boolean reversed = Math.cos(trim.turnRadians()) < 0 && facing != Facing.BOTH;
        Facing opposite = facing == Facing.LEFT ? Facing.RIGHT : Facing.LEFT;
        double scale = 1 + trim.stretch();
        return new AntennaArray(
                offsetsM.stream().map(offset -> offset.times(scale)).toList(),
                spacingM * scale,
                axisRadians + trim.turnRadians(),
                reversed ? opposite : facing);
    }
}
