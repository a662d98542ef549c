package io.scatterloc.dsp.estimate;

/** One estimator's search for the direct path among a span of delays. */
interface WindowSearch {
    /** Fills {@code arrival} with the first path from {@code first} to {@code last}, or returns false if there is none. */
    boolean find(BandStatistics channel, int first, int last, AngleGrid angles, Arrival arrival);
}
