package io.scatterloc.simulator;

import java.util.SplittableRandom;

/**
 * An oscillator's phase noise, as a Wiener process whose variance grows by 2π · linewidth each second. That gives its
 * spectrum a Lorentzian line of this full width at half power.
 */
final class PhaseWalk {
    /** The phase is interpolated between steps, which are shorter than a bit. */
    private static final double STEP_SECONDS = 20e-6;

    private final double stepRadians;
    private final SplittableRandom random;
    private long steps;
    private double before;
    private double after;

    PhaseWalk(double linewidthHz, double firstRadians, SplittableRandom random) {
        stepRadians = Math.sqrt(2 * Math.PI * linewidthHz * STEP_SECONDS);
        after = firstRadians;
        this.random = random;
    }

    /** The phase at a time from 0 on. Time must not run back from one call to the next. */
    double radians(double seconds) {
        double position = seconds / STEP_SECONDS;
        for (; (double) steps <= position; steps++) {
            before = after;
            after += stepRadians * random.nextGaussian();
        }
        return after + (position - (double) steps) * (after - before);
    }
}
