package io.scatterloc.model.site;

/**
 * How an array acts, against what the site file says of it.
 *
 * @param turnRadians how far it is turned anticlockwise from its stated axis
 * @param stretch the share by which it acts larger than it is. It is mostly a little below 0: the elements couple, and
 *     echoes off the floor and the ceiling arrive with the direct path but from steeper angles
 */
public record ArrayTrim(double turnRadians, double stretch) {
    public static final ArrayTrim NONE = new ArrayTrim(0, 0);
}
