package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;

/** A small object that reflects alike in all directions, with a radar cross-section σ and a phase of its own. */
public record Scatterer(Point position, double crossSectionM2, double radians) {
    /** The radar equation fails in a reflector's near field, so its legs count as at least this long. */
    private static final double NEAR_FIELD_M = 0.3;

    /** The echo's amplitude by the bistatic radar equation, √(σ / 4π) / (d₁ · d₂). */
    double gain(double inM, double outM) {
        return Math.sqrt(crossSectionM2 / (4 * Math.PI)) / (Math.max(NEAR_FIELD_M, inM) * Math.max(NEAR_FIELD_M, outM));
    }

    /** Whether this is the tag at one end of a link, which does not echo its own signal. */
    boolean isAtEnd(Point from, Point to) {
        return position.distanceTo(from) == 0 || position.distanceTo(to) == 0;
    }
}
