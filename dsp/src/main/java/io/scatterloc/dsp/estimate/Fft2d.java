package io.scatterloc.dsp.estimate;

import java.util.function.DoubleUnaryOperator;

/**
 * The earliest peak of the beamformer |fᴴ(τ) H a*(θ)|. Over one antenna that is the oversampled impulse response, so
 * this serves for IR-first too.
 */
final class Fft2d implements WindowSearch {
    /** One path's highest sidelobe in delay has 0.05 of its power. A path must have twice as much. */
    private static final double LEAST_POWER_SHARE = 0.1;

    private final BeamMap map;
    private final PeakFinder peaks;
    private final DoubleUnaryOperator leastPower;

    /** @param threshold a fraction of the highest peak's magnitude */
    Fft2d(double threshold, int gridSize, int tones, AngleGrid angles, int firstAntenna) {
        BeamMap beams = new BeamMap(gridSize, tones, angles.baselines(), firstAntenna);
        map = beams;
        peaks = new PeakFinder(map, gridSize / tones, angles.size());
        leastPower = highest -> Math.max(threshold * threshold * highest, LEAST_POWER_SHARE * beams.ceiling());
    }

    @Override
    public boolean find(BandStatistics channel, int first, int last, AngleGrid angles, Arrival arrival) {
        map.load(channel.components());
        return peaks.find(first, last, angles, leastPower, arrival);
    }
}
