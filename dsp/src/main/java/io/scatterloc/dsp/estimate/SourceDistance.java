package io.scatterloc.dsp.estimate;

import io.scatterloc.model.site.Point;

/**
 * How far away a tag lies in a given direction, as its bistatic ranges tell. That gives the curvature of its wave.
 *
 * <p>A range L from a transmitter at t puts the tag at the distance r along the unit vector u for which (L² − |t|²) / r =
 * 2 (L − u · t). This is solved for 1 / r by least squares over all links, so a tag on one link's baseline, where that
 * equation says nothing, is placed by the others. With no ranges the wave is plane.
 */
final class SourceDistance {
    /** From this far a wave is plane across any array. */
    private static final double FAR_M = 1e5;

    /** Ranges are no better than this, so a shorter excess over the baseline says nothing of the distance. */
    private static final double LEAST_EXCESS_M = 0.1;

    private final double[] slope = new double[3];
    private double level;
    private double weight;

    void clear() {
        slope[0] = 0;
        slope[1] = 0;
        slope[2] = 0;
        level = 0;
        weight = 0;
    }

    /** @param transmitter in the array's own frame */
    void add(Point transmitter, double rangeM) {
        double baselineM = transmitter.length();
        if (rangeM >= baselineM + LEAST_EXCESS_M) {
            double factor = rangeM * rangeM - baselineM * baselineM;
            level += 2 * factor * rangeM;
            slope[0] += 2 * factor * transmitter.x();
            slope[1] += 2 * factor * transmitter.y();
            slope[2] += 2 * factor * transmitter.z();
            weight += factor * factor;
        }
    }

    double metres(double[] unit) {
        return weight > 0 ? weight / (level - slope[0] * unit[0] - slope[1] * unit[1] - slope[2] * unit[2]) : FAR_M;
    }
}
