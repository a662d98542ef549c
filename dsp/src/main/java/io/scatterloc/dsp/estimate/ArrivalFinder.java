package io.scatterloc.dsp.estimate;

/** A way to pick the direct path out of one band's channel. */
interface ArrivalFinder {
    /** Fills {@code arrival} with the first path in the spectrum's window, or returns false if it holds none. */
    boolean find(BandStatistics channel, DelaySpectrum spectrum, AngleGrid angles, Arrival arrival);
}
