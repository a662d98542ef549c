package io.scatterloc.simulator;

import java.util.SplittableRandom;

/**
 * The phase that a tag's shift gains during a packet, beyond that of its steady frequency error. The oscillator starts
 * Δf off and settles as exp(−t/τ), which integrates to 2πΔfτ(1 − exp(−t/τ)). Its phase noise comes on top.
 */
final class ShiftDrift {
    /** τ is an assumption: no measurement of a tag's oscillator as it starts was found. */
    static final double SETTLING_SECONDS = 1e-3;

    private final double settledRadians;
    private final PhaseWalk walk;
    private final boolean steady;

    ShiftDrift(Scenario scenario, Emission packet) {
        double chirpHz = packet.chirpError() * scenario.site().tag().shiftHz();
        double linewidthHz = scenario.tagLinewidthHz();
        settledRadians = 2 * Math.PI * chirpHz * SETTLING_SECONDS;
        walk = new PhaseWalk(linewidthHz, 0, new SplittableRandom(packet.driftSeed()));
        steady = chirpHz == 0 && linewidthHz == 0;
    }

    /** The phase at a time after the packet's start. Time must not run back from one call to the next. */
    double radians(double sinceSeconds) {
        if (steady || sinceSeconds <= 0) {
            return 0;
        }
        return -settledRadians * Math.expm1(-sinceSeconds / SETTLING_SECONDS) + walk.radians(sinceSeconds);
    }
}
