package io.scatterloc.dsp.estimate;

/** One estimator's search for the direct path among a span of delays. */
interface WindowSearch {
    /** Fills {@code arrival} with the first path from {@code first} to {@code last}, or returns false if there is none. */
    boolean find(BandStatistics channel, int first, int last, AngleGrid angles, Arrival arrival);

    /** Writes the covariance over antennas whose beam the last search saw at one delay. */
    default void covarianceAt(BandStatistics channel, int delay, Baselines baselines, Lags covariance) {
        channel.spatialCovariance(delay, baselines, covariance);
    }
}
