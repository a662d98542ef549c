package io.scatterloc.simulator;

import java.util.SplittableRandom;

/** The cables, filters and amplifiers of one band's channels. They are ideal unless the scenario is uncalibrated. */
final class Chain {
    private static final double GAIN_DB = 2;
    private static final double DELAY_SECONDS = 2e-9;
    private static final double BACKSCATTER_DELAY_SECONDS = 8e-9;

    private final double[] gain;
    private final double[] phaseRadians;
    private final double[] delaySeconds;

    Chain(Scenario scenario, int receiver, int elements, boolean backscatter) {
        SplittableRandom random = Draws.CHAIN.of(scenario.seed(), receiver, backscatter ? 1 : 0);
        double share = scenario.uncalibrated() ? 1 : 0;
        double commonSeconds = backscatter ? BACKSCATTER_DELAY_SECONDS : 0;
        gain = new double[elements];
        phaseRadians = new double[elements];
        delaySeconds = new double[elements];
        for (int m = 0; m < elements; m++) {
            gain[m] = Levels.amplitude(share * Draws.within(random, GAIN_DB));
            phaseRadians[m] = share * Draws.within(random, Math.PI);
            delaySeconds[m] = share * (commonSeconds + Draws.within(random, DELAY_SECONDS));
        }
    }

    double gain(int element) {
        return gain[element];
    }

    double radians(int element, double basebandHz) {
        return phaseRadians[element] - 2 * Math.PI * basebandHz * delaySeconds[element];
    }

    /** Scales a response to converter steps and passes it through, in place. */
    FrequencyResponse pass(FrequencyResponse response, Oscillator oscillator, double level) {
        for (int m = 0; m < gain.length; m++) {
            for (int n = 0; n < oscillator.tones(); n++) {
                response.scale(m, n, level * gain[m], radians(m, oscillator.toneHz(n)));
            }
        }
        return response;
    }
}
