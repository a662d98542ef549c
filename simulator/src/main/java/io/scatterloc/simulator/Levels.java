package io.scatterloc.simulator;

import io.scatterloc.model.site.Receiver;

/** Signal levels, in steps of the 16-bit converter. */
final class Levels {
    /** Standard deviation of I, and of Q. */
    static final double NOISE = 30;

    /** Amplitude of one carrier tone, a metre from its transmitter. */
    static final double CARRIER_AT_1_M = 900;

    /** The share of the carrier's amplitude that passes into a backscatter channel. */
    static final double LEAK = 0.01;

    private Levels() {}

    /** Amplitude of one tone on the reference link. Averaging over a bit divides the noise's power by its samples. */
    static double referenceTone(Scenario scenario, Receiver receiver) {
        double bitSamples = scenario.site().tag().bitSeconds() * receiver.sampleRateHz();
        return NOISE * Math.sqrt(2 / bitSamples) * amplitude(scenario.snrDb());
    }

    static double amplitude(double db) {
        return Math.pow(10, db / 20);
    }
}
