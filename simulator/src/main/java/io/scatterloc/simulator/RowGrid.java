package io.scatterloc.simulator;

import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;

/**
 * How one receiver's signal is cut up for synthesis. A <i>row</i> is a whole number of the combs' periods, so with
 * perfect clocks every row would be the same.
 */
record RowGrid(double rateHz, int samples, int elements) {
    /** Shorter loops spend their time starting and stopping. */
    private static final int LEAST_SAMPLES = 256;

    static RowGrid of(Site site, Receiver receiver) {
        int period = SamplingPlan.of(site, receiver).periodSamples();
        int periods = (LEAST_SAMPLES + period - 1) / period;
        return new RowGrid(
                receiver.sampleRateHz(), period * periods, receiver.array().elements());
    }

    double rowSeconds() {
        return samples / rateHz;
    }

    double startSeconds(long row) {
        return row * samples / rateHz;
    }

    /** The row's first sample at or after a time: 0 for any earlier time, {@code samples} for any later. */
    int sampleAt(long row, double seconds) {
        return (int) Math.max(0, Math.min(samples, Math.ceil(seconds * rateHz) - (double) (row * samples)));
    }

    int bin(double hz) {
        return Math.floorMod(Math.round(hz * rowSeconds()), samples);
    }
}
