package io.scatterloc.model.site;

/**
 * A uniform line of antennas, numbered along its axis. A wave from θ off broadside, positive toward the higher numbers,
 * gives element m the phase +2π · m · spacing · sin θ / λ.
 *
 * @param axisRadians direction of the axis, anticlockwise from +x
 */
public record LineArray(int elements, double spacingM, double axisRadians, Facing facing) {
    /** The side of the axis on which tags can be, looking along it. A line array cannot measure that. */
    public enum Facing {
        BOTH,
        LEFT,
        RIGHT
    }

    /** Returns the array as it acts. A reversed axis swaps left and right, since the tags stay where they are. */
    public LineArray trimmed(ArrayTrim trim) {
        boolean reversed = Math.cos(trim.turnRadians()) < 0 && facing != Facing.BOTH;
        Facing opposite = facing == Facing.LEFT ? Facing.RIGHT : Facing.LEFT;
        return new LineArray(
                elements,
                spacingM * (1 + trim.stretch()),
                axisRadians + trim.turnRadians(),
                reversed ? opposite : facing);
    }
}
