package io.scatterloc.simulator;

import java.math.BigInteger;
import java.util.SplittableRandom;

/**
 * A tag's antenna, as a series resonant circuit with the response 1 / (1 + jQ(f/f₀ − f₀/f)). At resonance each pass
 * through it delays the signal by Q / πf₀.
 */
record TagAntenna(double resonanceHz, double q) {
    /** The spreads between tags are assumed, for what each is mounted on and how it was made. */
    private static final double MOST_DETUNING = 0.02;

    private static final double Q_SPREAD = 0.2;

    /** One tag's own antenna. It is meant to resonate half-way between the two bands. */
    static TagAntenna of(Scenario scenario, String tagHex) {
        SplittableRandom random = Draws.ANTENNA.of(scenario.seed(), new BigInteger(tagHex, 16).longValue());
        double middleHz =
                scenario.site().waveform().centerHz() + scenario.site().tag().shiftHz() / 2;
        return new TagAntenna(
                middleHz * (1 + Draws.within(random, MOST_DETUNING)),
                scenario.tagQ() * (1 + Draws.within(random, Q_SPREAD)));
    }

    /** Passes one tone of a response through the antenna, in place. */
    void pass(FrequencyResponse response, int tone, double hz) {
        double reactance = q * (hz / resonanceHz - resonanceHz / hz);
        double re = 1 / (1 + reactance * reactance);
        for (int m = 0; m < response.re().length; m++) {
            response.multiply(m, tone, re, -reactance * re);
        }
    }
}
