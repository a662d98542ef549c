package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import java.util.List;

/** The second-order statistics of one band's snapshots, with the noise told apart from the signal. */
interface BandStatistics {
    /** Takes in a band. Returns false if nothing can be estimated from it. */
    boolean load(Snapshots snapshots);

    /** Returns the signal's components, laid out like snapshots. Their powers add up to a mean of 1 for each value. */
    List<double[]> components();

    /** The noise that is left in one value, summed over the components. */
    double componentNoise();

    /** The SNR for one tone, antenna and snapshot. */
    double snrDb();

    /** The projector onto the signal subspace over tones. */
    Lags signalProjector();

    /** Writes the covariance over antennas of the tap fᴴ(τ)H. */
    void spatialCovariance(int delay, Baselines baselines, Lags covariance);

    /** The circular mean of the power over delay, in grid steps: the phase from one tone to the next. */
    int meanDelay();
}
