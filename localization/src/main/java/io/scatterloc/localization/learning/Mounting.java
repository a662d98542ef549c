package io.scatterloc.localization.learning;

import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import java.util.List;

/**
 * The terms that all tags share, as one fit found them.
 *
 * @param rangeBiasM by how much each transmitter's links read long
 * @param phaseRadians what each backscatter channel adds, against the first
 * @param turnRadians how far the array is turned anticlockwise from its stated axis
 * @param stretch the share by which the array acts larger than it is
 * @param places the likeliest place of each spot
 * @param asSurveyed whether each spot is surveyed, and is more likely there than anywhere else
 * @param disagreement the median spot's misfit over that which the echo model expects; it is near 1 in a sound fit
 * @param freeTerms how many terms were fitted and not held
 * @param regions how many spots there would be if each region of the room counted once
 */
public record Mounting(
        List<Estimate> rangeBiasM,
        List<Estimate> phaseRadians,
        Estimate turnRadians,
        Estimate stretch,

        List<Point> places,
        List<Boolean> asSurveyed,
        double disagreement,
        int freeTerms,
        double regions) {
    public ArrayTrim trim() {
        return new ArrayTrim(turnRadians.value(), stretch.value());
    }

    /** A value and its standard error. */
    public record Estimate(double value, double sigma) {}
}
